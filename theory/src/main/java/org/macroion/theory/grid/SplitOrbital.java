package org.macroion.theory.grid;

import java.util.function.DoubleUnaryOperator;
import org.macroion.kernels.Band;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Window;
import org.macroion.kernels.Workspace;
import org.macroion.theory.math.Chebyshev;

/**
 * The orbital as ρ₁ = s + d, cut off at one wave number. The smooth part s equals ρ₁ outside the
 * core, and the hole d = −s lies wholly inside it.
 *
 * <p>Cores do not overlap, so no product of different macroions' orbitals holds two holes. What is
 * left has at most one rough factor, whose short waves average out against the smooth ones. The
 * error thus falls exponentially with the resolution, even for spheres in contact.
 */
final class SplitOrbital {
  private final Problem problem;
  private final RadialBand band;
  private final Softening softening;
  private final Chebyshev smooth;
  private final Chebyshev hole;
  private final DoubleUnaryOperator smoothSquared;
  private final DoubleUnaryOperator holeTimesSmooth;

  /** The resolution is the cutoff times the radius a. */
  SplitOrbital(Problem problem, double resolution) {
    this.problem = problem;
    softening = new Softening(problem.radius(), resolution);
    band = new RadialBand(problem.kappa(), problem.radius(), softening.cutoff());
    SmoothPart part = new SmoothPart(problem.orbital().tail(), softening);
    smooth = band.fit(part::transform);
    hole = band.fit(k -> problem.orbital().transform(k) - part.transform(k));
    smoothSquared = band.product(smooth, smooth);
    holeTimesSmooth = band.product(hole, smooth);
  }

  double resolution() {
    return softening.resolution();
  }

  RadialBand radialBand() {
    return band;
  }

  Band band() {
    return Band.within(problem.cell(), band.cutoff());
  }

  /** The grid on which sums of s and d are multiplied. */
  Shape shape() {
    return problem.workingShape(band.cutoff());
  }

  /** The density of the centres, as this resolution and all coarser ones need it. */
  Spectrum centres(Workspace work) {
    return work.density(problem.points(), band(), window());
  }

  /** ŝ(k). */
  double smooth(double k) {
    return smooth.at(k);
  }

  /** d̂(k). */
  double hole(double k) {
    return hole.at(k);
  }

  /** The transform of s². */
  double smoothSquared(double k) {
    return smoothSquared.applyAsDouble(k);
  }

  /** The transform of d s. */
  double holeTimesSmooth(double k) {
    return holeTimesSmooth.applyAsDouble(k);
  }

  /** s(r) inside the core. */
  Chebyshev smoothInCore() {
    return band.inverse(smooth::at, problem.radius());
  }

  /**
   * A window whose error stays below the cutoff's. The margin is for weak screening, where it acts
   * on a mean density that is far larger than the density's variation.
   */
  Window window() {
    return Window.forSparsePoints(Math.exp(-resolution()) / 50, band());
  }

  /** The logarithm of the smooth part's error at the surface, which strong screening raises. */
  static double logError(Problem problem, double resolution) {
    double kappaA = problem.kappa() * problem.radius();
    return kappaA - Math.hypot(resolution, kappaA);
  }

  /** The rounding error of a triple product, relative to ρ₁(a)³a³: s(0)/ρ₁(a) nears e^(κa). */
  static double roundingError(Problem problem, double resolution) {
    return 1e-13 + 3e-15 * Math.exp(2.6 * (resolution + logError(problem, resolution)));
  }

  RadialTable table(DoubleUnaryOperator transform) {
    return band.table(transform, problem.cell(), Math.max(1e-15, 1e-3 * Math.exp(-resolution())));
  }
}
