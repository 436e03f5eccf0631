package org.macroion.theory.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;

/**
 * Globally adaptive Gauss quadrature of a function that is smooth between known breaks, where it
 * may jump or behave like a square root. Hipparchus refines only uniformly.
 */
public final class AdaptiveQuadrature {

  /** Ends the refinement where rounding in the integrand keeps the estimate from falling. */
  private static final int MOST_PIECES = 200;

  private record Piece(
      DoubleUnaryOperator f, double from, double to, double left, double right, double error) {
    static Piece of(GaussRule rule, DoubleUnaryOperator f, double from, double to, double coarse) {
      double left = rule.integrate(f, from, (from + to) / 2);
      double right = rule.integrate(f, (from + to) / 2, to);
      return new Piece(f, from, to, left, right, Math.abs(left + right - coarse));
    }
  }

  private AdaptiveQuadrature() {}

  /** Integrates to the looser of two errors. Breaks outside the limits are ignored. */
  public static double integrate(
      DoubleUnaryOperator f,
      double from,
      double to,
      double relative,
      double absolute,
      double[] breaks) {
    GaussRule rule = GaussRule.of(relative < 1e-7 ? 12 : relative < 1e-4 ? 8 : 5);
    PriorityQueue<Piece> pieces = new PriorityQueue<>(Comparator.comparingDouble(p -> -p.error));
    double[] ends = Arrays.copyOf(breaks, breaks.length + 1);
    ends[breaks.length] = to;
    Arrays.sort(ends);
    double start = from;
    for (double end : ends) {
      if (end > start && end <= to) {
        DoubleUnaryOperator smooth = smoothAtEnds(f, start, end);
        pieces.add(Piece.of(rule, smooth, 0, 1, rule.integrate(smooth, 0, 1)));
        start = end;
      }
    }
    while (true) {
      double sum = 0;
      double error = 0;
      for (Piece piece : pieces) {
        sum += piece.left + piece.right;
        error += piece.error;
      }
      if (error <= Math.max(absolute, relative * Math.abs(sum)) || pieces.size() > MOST_PIECES) {
        return sum;
      }
      Piece worst = pieces.remove();
      double middle = (worst.from + worst.to) / 2;
      pieces.add(Piece.of(rule, worst.f, worst.from, middle, worst.left));
      pieces.add(Piece.of(rule, worst.f, middle, worst.to, worst.right));
    }
  }

  /** Substitutes 3u² − 2u³, which turns a square root at either end into an analytic function. */
  private static DoubleUnaryOperator smoothAtEnds(DoubleUnaryOperator f, double from, double to) {
    return u ->
        6 * u * (1 - u) * (to - from) * f.applyAsDouble(from + (to - from) * u * u * (3 - 2 * u));
  }
}
