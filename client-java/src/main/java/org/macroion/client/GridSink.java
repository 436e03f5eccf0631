package org.macroion.client;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.macroion.v1.GridHeader;

/**
 * Takes a job's grids one after another, piece by piece. A job can still fail after a whole grid
 * has arrived, so publish files only once {@link MacroionClient#grid} has returned.
 */
public interface GridSink {
  /** A grid begins. */
  void begin(GridHeader header) throws IOException;

  /** The grid's next values, in C order: a read-only buffer of little-endian float64. */
  void write(ByteBuffer values) throws IOException;

  /** The grid that began last is complete. */
  default void end() throws IOException {}
}
