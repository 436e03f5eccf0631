package org.macroion.kernels;

/**
 * The Kaiser-Bessel window that carries points onto a grid and back, for grids of at least three
 * nodes per shortest wavelength. Each node of width gains a factor of about 6 in accuracy.
 *
 * @param width the number of nodes that a point touches along each axis
 */
public record Window(int width) {
  public static final int NARROWEST = 4;
  public static final int WIDEST = 18;

  public Window {
    if (width < NARROWEST || width > WIDEST) {
      throw new IllegalArgumentException("window width " + width);
    }
  }

  /** The narrowest window whose {@link #error()} is within the given one, or else the widest. */
  public static Window forError(double error) {
    int width = NARROWEST;
    while (width < WIDEST && new Window(width).error() > error) {
      width++;
    }
    return new Window(width);
  }

  /** A bound on the error of one point's plane wave of modulus 1, anywhere in the band. */
  public double error() {
    return 30 * Math.exp(-Math.PI * width / Math.sqrt(3));
  }
}
