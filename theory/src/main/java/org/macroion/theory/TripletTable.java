package org.macroion.theory;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.macroion.kernels.Cancellation;
import org.macroion.theory.math.ChebyshevCube;

/**
 * v₃ for many triangles, from interpolants of ln |v₃| that are made where triangles are common.
 *
 * <p>With the sides in rising order, the coordinates are r₁₂ − σ, r₁₃ − r₁₂, and the widest angle's
 * way from a straight line (0) to an isosceles triangle (1). The triangles then fill a box, which
 * is cut into patches. A patch is fitted once that is cheaper than its triangles one by one, and is
 * halved if the fit is not good enough.
 */
public final class TripletTable {
  /** v₃ on and just around one patch. Thread-safe. */
  @FunctionalInterface
  public interface Local {
    double energy(double r12, double r13, double r23);
  }

  /** The relative error allowed in terms that are far below the absolute one. */
  public static final double LOOSEST = 0.02;

  private static final double TIGHTEST = 1e-9;

  private final TripletPotential potential;
  private final double sigma;
  private final double rootWidth;
  private final int rootBends;
  private final double error;
  private final double peak;
  private final Cancellation cancellation;
  private final Map<Long, Patch> roots = new HashMap<>();

  /** A table good to the absolute error for any |v₃| up to the peak. It is not thread-safe. */
  public TripletTable(Suspension suspension, double error, double peak, Cancellation cancellation) {
    potential = new TripletPotential(suspension);
    sigma = suspension.diameter();
    rootWidth = Math.min(sigma / 2, 12 / suspension.kappa());
    // ln |v₃| turns, where Fermat's point enters a core, over a bend of about 1/√(κa).
    rootBends = 1 + (int) Math.min(100, Math.sqrt(suspension.kappa() * suspension.radius()));
    this.error = error;
    this.peak = peak;
    this.cancellation = cancellation;
  }

  /** The function to use for each triangle, given as three sides in any order. */
  public Local[] prepare(double[] sides, int count) {
    // Fitting comes first, so that a batch's early triangles profit from its later ones.
    for (int i = 0; i < count; i++) {
      leaf(sides, i).visit();
    }
    Local[] locals = new Local[count];
    for (int i = 0; i < count; i++) {
      locals[i] = leaf(sides, i);
    }
    return locals;
  }

  private Patch leaf(double[] sides, int i) {
    double[] at = coordinates(sides[3 * i], sides[3 * i + 1], sides[3 * i + 2]);
    long x = (long) (at[0] / rootWidth);
    long y = (long) (at[1] / rootWidth);
    long z = Math.min(rootBends - 1, (long) (at[2] * rootBends));
    Patch patch =
        roots.computeIfAbsent(
            (x << 24 | y) << 16 | z,
            key ->
                new Patch(
                    new double[] {x * rootWidth, y * rootWidth, (double) z / rootBends},
                    new double[] {
                      (x + 1) * rootWidth, (y + 1) * rootWidth, (z + 1.0) / rootBends
                    }));
    while (patch.halves != null) {
      patch = patch.halves[at[patch.axis] < patch.halves[0].high[patch.axis] ? 0 : 1];
    }
    return patch;
  }

  private double[] coordinates(double p, double q, double r) {
    Triangle t = Triangle.of(p, q, r);
    double bend = Math.acos(-Triangle.cosine(t.r12(), t.r13(), t.r23()));
    return new double[] {t.r12() - sigma, t.r13() - t.r12(), bend / widestBend(t.r12(), t.r13())};
  }

  private static double widestBend(double r12, double r13) {
    return Math.acos(-r12 / (2 * r13));
  }

  private Triangle triangle(double[] at) {
    double r12 = sigma + at[0];
    double r13 = r12 + at[1];
    double cosine = Math.cos(at[2] * widestBend(r12, r13));
    return Triangle.of(r12, r13, Math.sqrt(r12 * r12 + r13 * r13 + 2 * r12 * r13 * cosine));
  }

  private final class Patch implements Local {
    private final double[] low;
    private final double[] high;
    private final double relativeError;
    private final int nodes;
    private int visits;
    private int axis;
    private Patch @Nullable [] halves;
    private @Nullable ChebyshevCube logarithm;

    Patch(double[] low, double[] high) {
      this.low = low;
      this.high = high;
      // v₃ is largest for the shortest sides and the sharpest bend.
      double corner = potential.tightBound(triangle(new double[] {low[0], low[1], high[2]}));
      double largest = Math.min(peak, TripletPotential.SHARE_OF_BOUND * corner);
      relativeError = Math.max(TIGHTEST, Math.min(LOOSEST, error / largest));
      nodes = 3 + (int) (-Math.log10(relativeError) * 0.85);
    }

    void visit() {
      if (logarithm != null || ++visits != nodes * nodes * nodes) {
        return;
      }
      double[] samples =
          IntStream.range(0, visits)
              .parallel()
              .mapToDouble(i -> sample(ChebyshevCube.node(low, high, nodes, i)))
              .toArray();
      cancellation.check();
      ChebyshevCube fit = new ChebyshevCube(low, high, nodes, samples);
      axis = 2;
      double total = 0;
      for (int other = 0; other < 3; other++) {
        total += fit.highestOrder(other);
        axis = fit.highestOrder(other) > fit.highestOrder(axis) ? other : axis;
      }
      // The error is that of the first order left out, several times below the last one kept.
      // A sample that underflowed makes the total NaN, and the patch is halved too.
      if (total <= 4 * relativeError) {
        logarithm = fit;
      } else {
        double[] middleHigh = high.clone();
        double[] middleLow = low.clone();
        middleHigh[axis] = (low[axis] + high[axis]) / 2;
        middleLow[axis] = middleHigh[axis];
        halves = new Patch[] {new Patch(low, middleHigh), new Patch(middleLow, high)};
      }
    }

    private double sample(double[] at) {
      return cancellation.isCancelled()
          ? 0
          : Math.log(-potential.energy(triangle(at), 0, relativeError / 3));
    }

    @Override
    public double energy(double r12, double r13, double r23) {
      return logarithm == null
          ? potential.energy(Triangle.of(r12, r13, r23), 0, relativeError)
          : -Math.exp(logarithm.at(coordinates(r12, r13, r23)));
    }
  }
}
