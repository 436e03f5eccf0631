package org.macroion.kernels.cpu;

/** An unnormalised complex DFT of one length on all lines of a tile. It serves one thread. */
public interface TileFft {
  /**
   * Where the result of the given index lies after a transform, in doubles from the tile's start.
   * Input is always in natural order. Callers copy the result anyway, so nothing is ever reordered.
   */
  int offset(int index);

  /** Computes Σ x(j) exp(−2πi jk/n) in place, given where the first row's two halves start. */
  void transform(double[] tile, int re, int im);

  default void forward(double[] tile, int at) {
    transform(tile, at, at + FftEngine.LANES);
  }

  /** Exchanging real and imaginary parts before and after a DFT flips the exponent's sign. */
  default void inverse(double[] tile, int at) {
    transform(tile, at + FftEngine.LANES, at);
  }
}
