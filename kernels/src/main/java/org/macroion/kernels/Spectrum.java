package org.macroion.kernels;

/**
 * The Fourier coefficients c(m) of a real periodic function, Σ c(m) exp(2πi m·x) at the fractional
 * position x, for the modes m of a {@link Band}. It belongs to no particular grid.
 */
public interface Spectrum extends AutoCloseable {
  Band band();

  /** Frees the coefficients. Closing twice is harmless. */
  @Override
  void close();
}
