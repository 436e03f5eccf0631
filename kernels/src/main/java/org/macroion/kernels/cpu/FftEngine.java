package org.macroion.kernels.cpu;

/**
 * What sets one CPU back end apart from another: its one-dimensional transforms, and its loops over
 * {@link Rows}. Implementations are thread-safe.
 */
public interface FftEngine extends Rows {
  String description();

  TileFft plan(int length);
}
