package org.macroion.benchmarks;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_3D;

/**
 * JTransforms' own 3D transform, which uses all cores. Its real form is for powers of two only, so
 * other sizes are transformed as complex data.
 */
final class DoubleFft3dConvolver implements Convolver {
  private final Problem problem;
  private final int n;
  private final boolean real;

  /** Doubles per node. */
  private final int step;

  private final double[] data;
  private final DoubleFFT_3D fft;
  private final FactorTable factors;

  DoubleFft3dConvolver(Problem problem) {
    this.problem = problem;
    n = problem.size();
    real = Integer.bitCount(n) == 1;
    step = real ? 1 : 2;
    data = new double[step * n * n * n];
    fft = new DoubleFFT_3D(n, n, n);
    factors = new FactorTable(problem, real ? n / 2 + 1 : n);
  }

  @Override
  public void load(double[] values) {
    Arrays.setAll(data, i -> i % step == 0 ? values[i / step] : 0);
  }

  @Override
  public void convolve() {
    if (real) {
      fft.realForward(data);
    } else {
      fft.complexForward(data);
    }
    IntStream.range(0, n).parallel().forEach(this::multiplyPlane);
    if (real) {
      fft.realInverse(data, false);
    } else {
      fft.complexInverse(data, false);
    }
  }

  private void multiplyPlane(int i) {
    // The unscaled real inverse has half the gain of the complex one.
    double gain = real ? 2 : 1;
    for (int j = 0; j < n; j++) {
      double[] factor = factors.line(i, j);
      int start = (i * n + j) * n * step;
      int first = real && holdsNyquistMode(i, j) ? 2 : 0;
      for (int k = 0; k < first; k++) {
        // A line that is its own mirror image holds two real modes, m₂ = 0 and m₂ = n/2.
        boolean ownMirror = problem.fold(i) % (n / 2) == 0 && problem.fold(j) % (n / 2) == 0;
        data[start + k] *= gain * factor[ownMirror && k == 0 ? 0 : n];
      }
      for (int k = first; k < n * step; k++) {
        data[start + k] *= gain * factor[k];
      }
    }
  }

  /** The packed form keeps m₂ = n/2 at the start of the lines whose m₂ = 0 is redundant. */
  private boolean holdsNyquistMode(int i, int j) {
    return j % (n / 2) == 0 ? i == 0 || i >= n / 2 : j > n / 2;
  }

  @Override
  public double[] values() {
    return IntStream.range(0, n * n * n).mapToDouble(i -> data[step * i]).toArray();
  }

  @Override
  public void close() {}
}
