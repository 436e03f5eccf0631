package org.macroion.kernels;

/**
 * The Kaiser-Bessel window that carries points onto a grid and back, for grids of at least three
 * nodes per shortest wavelength. Each node of width gains a factor of about 6 in accuracy.
 *
 * <p>At x nodes from the point it is I₀(β √(1 − (2x/width)²)) / I₀(β). A point at x touches the
 * nodes from ⌈x − width/2⌉ on.
 *
 * @param width the number of nodes that a point touches along each axis
 */
public record Window(int width) {
  public static final int NARROWEST = 4;

  /** Beyond this width rounding loses more than the window gains. */
  public static final int WIDEST = 16;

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

  /**
   * A bound on the error of one point's plane wave of modulus 1, anywhere in the band. The first
   * term is aliasing. The second is rounding, which the division by the window's transform
   * magnifies most in the corners of the band.
   */
  public double error() {
    double aliasing = 7 * width * Math.exp(-Math.PI * width / Math.sqrt(3));
    return aliasing + 2e-16 * Math.pow(transform(0) / transform(1.0 / 3), 3);
  }

  /** The window at a distance in nodes. */
  public double at(double distance) {
    double u = 2 * distance / width;
    return Math.abs(u) > 1 ? 0 : besselI0(beta() * Math.sqrt(1 - u * u)) / besselI0(beta());
  }

  /** ∫ window(x) exp(−2πi f x) dx, for a frequency f of up to 1/2 cycle per node. */
  public double transform(double frequency) {
    double phase = Math.PI * width * frequency;
    double root = Math.sqrt(beta() * beta() - phase * phase);
    return width * Math.sinh(root) / (root * besselI0(beta()));
  }

  /** The number of coefficients in each of the {@link #polynomials()}. */
  public int terms() {
    return width + 3;
  }

  /**
   * The window as one polynomial per node. For a point at x, with s = ⌈x − width/2⌉ − (x − width/2)
   * and t = 2s − 1, the j-th node that it touches has the weight Σₚ c[p · width + j] tᵖ.
   */
  public double[] polynomials() {
    int terms = terms();
    double[][] chebyshev = chebyshevPowers(terms);
    double[] table = new double[terms * width];
    double[] samples = new double[terms];
    for (int node = 0; node < width; node++) {
      for (int i = 0; i < terms; i++) {
        samples[i] = at(node + (1 + Math.cos(Math.PI * (i + 0.5) / terms) - width) / 2);
      }
      for (int order = 0; order < terms; order++) {
        double coefficient = chebyshevCoefficient(samples, order);
        for (int power = 0; power <= order; power++) {
          table[power * width + node] += coefficient * chebyshev[order][power];
        }
      }
    }
    return table;
  }

  /** Ends the transform's main lobe just below 2/3, the frequency of the nearest alias. */
  private double beta() {
    double lobe = 2.0 * width / 3;
    return Math.PI * Math.sqrt(lobe * lobe - 0.8);
  }

  private static double chebyshevCoefficient(double[] samples, int order) {
    double sum = 0;
    for (int i = 0; i < samples.length; i++) {
      int angle = order * (2 * i + 1) % (4 * samples.length);
      sum += samples[i] * Math.cos(Math.PI * angle / (2 * samples.length));
    }
    return (order == 0 ? sum : 2 * sum) / samples.length;
  }

  /** Row n holds the coefficients of the Chebyshev polynomial Tₙ, lowest power first. */
  private static double[][] chebyshevPowers(int terms) {
    double[][] rows = new double[terms][terms];
    rows[0][0] = 1;
    rows[1][1] = 1;
    for (int n = 2; n < terms; n++) {
      for (int power = 0; power <= n; power++) {
        rows[n][power] = (power > 0 ? 2 * rows[n - 1][power - 1] : 0) - rows[n - 2][power];
      }
    }
    return rows;
  }

  /** By its power series, whose terms are all positive. Hipparchus has no I₀. */
  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
