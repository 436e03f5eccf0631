package org.macroion.kernels;

import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The Kaiser-Bessel window that carries points onto a grid and back. With three nodes per shortest
 * wavelength, each node of width gains a factor of about 6 in accuracy.
 *
 * <p>At x nodes from the point it is I₀(β √(1 − (2x/width)²)) / I₀(β). A point at x touches the
 * nodes from ⌈x − width/2⌉ on.
 *
 * @param width the number of nodes that a point touches along each axis
 * @param nodesPerWave how finely the grid resolves the band, from 2.5 to 3. A coarser grid is
 *     quicker to transform, but needs a wider window and cannot reach as small an error.
 */
public record Window(int width, double nodesPerWave) {
  public static final int NARROWEST = 4;

  /** Beyond this width rounding loses more than the window gains. */
  public static final int WIDEST = 16;

  public Window {
    if (width < NARROWEST || width > WIDEST || !(nodesPerWave >= 2.5 && nodesPerWave <= 3)) {
      throw new IllegalArgumentException("window width " + width + " at " + nodesPerWave);
    }
  }

  public Window(int width) {
    this(width, 3);
  }

  /** The narrowest window whose {@link #error()} is within the given one, or else the widest. */
  public static Window forError(double error) {
    return narrowest(error, 3).orElse(new Window(WIDEST));
  }

  /** The same on the coarsest grid that allows it, for points that are few beside the nodes. */
  public static Window forSparsePoints(double error, Band band) {
    Window best = forError(error);
    for (int twentieths = 59; twentieths >= 50; twentieths--) {
      Window coarser = narrowest(error, twentieths / 20.0).orElse(best);
      best = coarser.shape(band).nodes() < best.shape(band).nodes() ? coarser : best;
    }
    return best;
  }

  private static Optional<Window> narrowest(double error, double nodesPerWave) {
    return IntStream.rangeClosed(NARROWEST, WIDEST)
        .mapToObj(width -> new Window(width, nodesPerWave))
        .filter(window -> window.error() <= error)
        .findFirst();
  }

  /**
   * A bound on the error of one point's plane wave of modulus 1, anywhere in the band. The first
   * term is aliasing. The second is rounding, which the division by the window's transform
   * magnifies most in the corners of the band.
   */
  public double error() {
    double aliasing = 7 * width * Math.exp(-Math.PI * width * Math.sqrt(1 - 2 / nodesPerWave));
    return aliasing + 2e-16 * Math.pow(transform(0) / transform(1 / nodesPerWave), 3);
  }

  /**
   * The same for a wave at a fraction of the band's cutoff. What aliases onto it is no larger, and
   * is divided by a larger transform.
   */
  public double error(double fraction) {
    return 1e-14 + error() * transform(1 / nodesPerWave) / transform(fraction / nodesPerWave);
  }

  /** The grid that serves a band. */
  public Shape shape(Band band) {
    return band.shape(nodesPerWave);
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

  /** Ends the transform's main lobe just below the frequency of the nearest alias. */
  private double beta() {
    double lobe = width * (1 - 1 / nodesPerWave);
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
