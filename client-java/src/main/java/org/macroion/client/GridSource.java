package org.macroion.client;

import java.io.IOException;
import java.nio.DoubleBuffer;

/** Gives a grid's values piece by piece, in C order, so that the grid need not be in memory. */
@FunctionalInterface
public interface GridSource {
  /** Fills all that remains of the buffer, with relative puts. Pieces are asked for in order. */
  void read(long firstNode, DoubleBuffer into) throws IOException;

  /** A source that reads from an array, without copying it. */
  static GridSource of(double[] values) {
    return (firstNode, into) -> into.put(values, (int) firstNode, into.remaining());
  }
}
