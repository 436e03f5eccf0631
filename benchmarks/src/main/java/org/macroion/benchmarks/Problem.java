package org.macroion.benchmarks;

/**
 * Screening by 1/(1 + k²/κ²) on size³ nodes in a cube of side 2π, where k is the mode number.
 *
 * @param reach the k from which the factor is zero
 */
record Problem(int size, double reach) {
  private static final double KAPPA = 400;

  static double screening(double k) {
    return 1 / (1 + k * k / (KAPPA * KAPPA));
  }

  /** The factor for an element of a transform, with the 1/size³ of the inverse. */
  double normalisedFactor(int i, int j, int k) {
    double length = Math.hypot(Math.hypot(fold(i), fold(j)), fold(k));
    return length < reach ? screening(length) / Math.pow(size, 3) : 0;
  }

  int fold(int index) {
    return Math.min(index, size - index);
  }
}
