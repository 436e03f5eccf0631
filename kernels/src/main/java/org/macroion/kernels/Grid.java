package org.macroion.kernels;

/**
 * Real values on the nodes of a periodic cell, held wherever the {@link Workspace} that made them
 * keeps its data. Node (i, j, k) lies at the fractional position (i/nx, j/ny, k/nz).
 */
public interface Grid extends AutoCloseable {
  Shape shape();

  /** Frees the values. Closing twice is harmless. */
  @Override
  void close();
}
