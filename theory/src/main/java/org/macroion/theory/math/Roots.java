package org.macroion.theory.math;

import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/** Roots to the last digits, for unknowns that are scaled to be of order one. */
public final class Roots {
  private static final int MOST_EVALUATIONS = 5000;

  private Roots() {}

  /** Walks from the guess, in doubling steps, to where f rises through zero. */
  public static double ofRising(UnivariateFunction f, double guess, double firstStep) {
    double direction = f.value(guess) > 0 ? -1 : 1;
    double near = guess;
    double far = guess + direction * firstStep;
    while (direction * f.value(far) < 0) {
      near = far;
      far += far - guess;
    }
    return new BrentSolver(Math.ulp(0.5), Math.ulp(0.5), 0)
        .solve(MOST_EVALUATIONS, f, Math.min(near, far), Math.max(near, far));
  }
}
