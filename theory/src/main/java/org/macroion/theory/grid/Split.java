package org.macroion.theory.grid;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.macroion.kernels.Window;
import org.macroion.theory.math.YukawaSum;

/**
 * How a sum of one radial function over all macroions is divided, as in Ewald's method, into a
 * smooth part for the FFT and a remainder that ends at the reach.
 *
 * @param softening null where screening is so strong that the smooth part is left out
 * @param error a bound on the truncation error of the sum at any one point
 */
record Split(double reach, @Nullable Softening softening, double error) {
  /** Finer than this, the smooth part would drown its own tail in rounding errors. */
  private static final double FINEST = 27;

  private static final double COARSEST = 4;

  /** The cost of one working node, with one evaluation of a table as the unit. */
  private static final double NODE_COST = 1;

  /** The share of that which remains where the centres' spectrum is at hand. */
  private static final double READY_SHARE = 0.2;

  /**
   * The cheapest split that fits in memory and has at most the given error.
   *
   * @param nearCost the cost of the remainder for one macroion, as a function of the reach
   * @param readyCutoff how far the spectrum of the centres is at hand, or zero
   */
  static Split cheapest(
      Problem problem,
      YukawaSum function,
      double error,
      DoubleUnaryOperator nearCost,
      double readyCutoff) {
    int count = problem.configuration().count();
    Split best = null;
    double lowest = Double.POSITIVE_INFINITY;
    double shortest = Math.max(function.start(), ScreeningKernel.CLEARANCE * problem.radius());
    for (double reach = shortest; ; reach *= 1.125) {
      double near = count * nearCost.applyAsDouble(reach);
      if (best != null && near >= lowest) {
        return best;
      }
      double tail =
          function.envelope(reach) * problem.packing().crowdBeyond(reach, problem.kappa());
      if (tail <= error) {
        return new Split(reach, null, tail);
      }
      Softening softening = coarsest(problem, function, reach, error);
      if (softening != null && problem.fits(softening.cutoff())) {
        double grid = NODE_COST * problem.mostNodes(softening.cutoff());
        double windows = count * Math.pow(Window.forError(softening.floor()).width(), 3) / 4;
        double cost =
            near + (softening.cutoff() <= readyCutoff ? READY_SHARE * grid : grid + windows);
        if (cost < lowest) {
          lowest = cost;
          best = new Split(reach, softening, ripples(problem, function, softening));
        }
      }
    }
  }

  private static @Nullable Softening coarsest(
      Problem problem, YukawaSum function, double reach, double error) {
    double resolution = COARSEST;
    while (resolution <= FINEST) {
      Softening softening = new Softening(reach, resolution);
      double excess = ripples(problem, function, softening) / error;
      if (excess <= 1) {
        return softening;
      }
      // The error falls no faster than e^(−resolution), so this step does not overshoot.
      resolution += Math.max(0.25, 0.9 * Math.log(excess));
    }
    return null;
  }

  /** The ripples of the centres near a point, which in a crystal add up in phase. */
  private static double ripples(Problem problem, YukawaSum function, Softening softening) {
    double crowd = problem.packing().crowd(4 * Math.PI * Math.pow(softening.radius(), 3));
    return 5 * Math.sqrt(crowd) * SmoothPart.ripple(function, softening);
  }
}
