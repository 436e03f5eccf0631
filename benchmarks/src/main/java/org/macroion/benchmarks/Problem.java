package org.macroion.benchmarks;

import java.util.Arrays;

/** Screening by 1/(1 + k²/κ²) on size³ nodes in a cube of side 2π, where k is the mode number. */
record Problem(int size, int threads) {
  private static final double KAPPA = 400;

  /** Waves as (m₀, m₁, m₂), whose convolution is known exactly. */
  private static final int[][] WAVES = {{0, 0, 0}, {1, -2, 3}, {-7, 5, 0}, {3, 0, -6}};

  static double factor(double k) {
    return 1 / (1 + k * k / (KAPPA * KAPPA));
  }

  /** The factor for an element of a transform, with the 1/size³ of the inverse. */
  double normalisedFactor(int i, int j, int k) {
    return factor(length(fold(i), fold(j), fold(k))) / Math.pow(size, 3);
  }

  /** Throws unless the convolver gives the exact answer, so that no wrong one is ever timed. */
  void verify(Convolver convolver) {
    convolver.load(waves(0));
    convolver.convolve();
    double[] found = convolver.values();
    double[] expected = waves(1);
    for (int i = 0; i < expected.length; i++) {
      if (!(Math.abs(found[i] - expected[i]) < 1e-11)) {
        throw new IllegalStateException("node " + i + " is " + found[i] + ", not " + expected[i]);
      }
    }
  }

  private double[] waves(int convolutions) {
    double[] values = new double[size * size * size];
    double[] period = new double[size];
    for (int[] m : WAVES) {
      double amplitude = Math.pow(factor(length(m[0], m[1], m[2])), convolutions);
      Arrays.setAll(period, i -> amplitude * Math.cos(2 * Math.PI * i / size + 1));
      for (int line = 0; line < size * size; line++) {
        int phase = m[0] * (line / size) + m[1] * (line % size);
        for (int k = 0; k < size; k++) {
          values[line * size + k] += period[Math.floorMod(phase + m[2] * k, size)];
        }
      }
    }
    return values;
  }

  int fold(int index) {
    return Math.min(index, size - index);
  }

  private static double length(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }
}
