package org.macroion.kernels.cpu;

/**
 * What sets one CPU back end apart from another: its one-dimensional transforms, and how it moves
 * rows. Implementations are thread-safe.
 *
 * <p>A <i>tile</i> holds {@link #LANES} complex lines side by side. Each of its <i>rows</i> has one
 * element of every line: first the real parts, then the imaginary parts. Every step of an FFT is
 * then the same for all lanes, and needs no shuffle.
 */
public interface FftEngine {
  /** The doubles in one cache line. */
  int LANES = 8;

  /** The doubles in one row. */
  int ROW = 2 * LANES;

  /**
   * The index at which tiles start in their arrays. With the 16 bytes of an array's header it makes
   * a cache line, so rows are aligned whenever the array is.
   */
  int ORIGIN = 6;

  String description();

  TileFft plan(int length);

  default void copyRow(double[] source, int from, double[] target, int to) {
    System.arraycopy(source, from, target, to, ROW);
  }

  default void clearRow(double[] target, int to) {
    for (int i = 0; i < ROW; i++) {
      target[to + i] = 0;
    }
  }

  default void addRow(double[] source, int from, double[] target, int to) {
    for (int i = 0; i < ROW; i++) {
      target[to + i] += source[from + i];
    }
  }

  /** Copies a row, multiplying each lane by its own real factor. */
  default void scaleRow(
      double[] source, int from, double[] factors, int at, double[] target, int to) {
    for (int lane = 0; lane < LANES; lane++) {
      double factor = factors[at + lane];
      target[to + lane] = factor * source[from + lane];
      target[to + LANES + lane] = factor * source[from + LANES + lane];
    }
  }
}
