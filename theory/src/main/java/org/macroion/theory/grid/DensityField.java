package org.macroion.theory.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Workspace;
import org.macroion.kernels.Workspace.Term;
import org.macroion.theory.DensityProfile;
import org.macroion.theory.Orbital;
import org.macroion.theory.math.YukawaSum;

/**
 * The net microion density ρ₀ + c (Q − G ∗ Q), with ρ₀ = Σρ₁, Q = ρ₀(ρ₀ − 2m) and c = n_c/2n_μ².
 *
 * <p>Q is formed on the output nodes from the exact ρ₀. G ∗ Q is each macroion's own G ∗ Q, a
 * radial sum, plus 2 G ∗ e₂ from the {@link PairProducts}.
 */
final class DensityField implements FieldRecipe {
  /** The share of the error that each radial sum may have. They are cheap to refine. */
  private static final double SUM_SHARE = 0.08;

  private static final double PAIRS_SHARE = 1 - 2 * SUM_SHARE;

  private final Problem problem;
  private final Orbital orbital;
  private final DensityProfile profile;
  private final ScreeningKernel kernel;
  private final Shape shape;
  private final double tolerance;
  private final double c;

  /** 1 − 2cm, the slope of the local terms at ρ₀ = 0. */
  private final double slope;

  private final double expectedLinear;
  private final double magnitude;

  DensityField(Problem problem, Shape shape, double tolerance) {
    this.problem = problem;
    this.shape = shape;
    this.tolerance = tolerance;
    orbital = problem.orbital();
    profile = new DensityProfile(problem.suspension());
    kernel = new ScreeningKernel(problem);
    c = problem.suspension().quadraticStrength();
    slope = 1 - 2 * c * problem.suspension().referenceDensity();
    Nodes nodes = new Nodes(problem, shape);
    double nearest = nodes.nearestBeyond(problem.radius());
    double own = orbital.density(nearest);
    // Under strong screening the mean density sits in thin layers, which the nodes may miss.
    double ambient = problem.meanDensity() * Math.exp(-problem.kappa() * nearest) / 2;
    double neighbour =
        orbital.density(problem.packing().closest() - problem.radius() + nodes.spacing());
    expectedLinear = own + neighbour + ambient;
    // G ∗ Q takes back about a quarter of the peak of Q.
    magnitude = expectedLinear * Math.max(0.5, slope + 0.75 * c * expectedLinear);
  }

  @Override
  public double plannedBytes() {
    double sums = problem.bytes(linearSum(tolerance * magnitude).cutoff());
    return sums + problem.bytes(plannedResolution() / problem.radius());
  }

  @Override
  public double plannedResolution() {
    double error = tolerance * magnitude;
    return needsPairs(error) ? new Resolutions(problem, kernel).first(pairsError(error)) : 0;
  }

  @Override
  public double expectedMagnitude(Bench bench) {
    return magnitude;
  }

  @Override
  public Attempt attempt(Bench bench, double error) {
    Workspace work = bench.work();
    RadialSum linear = linearSum(error);
    if (c == 0) {
      return new Attempt(linearGrid(work, linear, r -> 0), linear.error(), linear.cutoff());
    }
    List<Term> screened = new ArrayList<>();
    double pairsBound = kernel.bound();
    double cutoff = linear.cutoff();
    DoubleUnaryOperator loss = r -> 0;
    if (needsPairs(error)) {
      pairsBound = bench.refinement().converge(kernel, pairsError(error));
      PairProducts pairs = bench.refinement().fine();
      screened.addAll(pairs.convolved(kernel, -2 * c));
      loss = kernel.loss(pairs.orbital());
      cutoff = Math.max(cutoff, pairs.orbital().radialBand().cutoff());
    }

    Grid grid = linearGrid(work, linear, loss);
    double amplification = amplification(work.range(grid).largestMagnitude());
    work.multiply(grid, slope, c, grid);

    RadialSum own = RadialSum.onNodes(problem, ownTail(), SUM_SHARE * error, shape);
    try (Spectrum centres = own.centres(work)) {
      screened.add(new Term(centres, own.transform()));
      try (Spectrum smooth = work.combine(screened)) {
        work.addInverse(smooth, grid);
      }
    }
    work.addRadial(grid, problem.points(), own.nearField(own(loss), TABLE_SHARE * tolerance));
    return new Attempt(
        grid,
        amplification * linear.error() + own.error() + 2 * c * pairsBound,
        Math.max(cutoff, own.cutoff()));
  }

  /**
   * ρ₀ − W, where W sums the kernel's loss w round each centre. Squaring that yields the term −2Wρ₀
   * that restores the loss, without a second grid; {@link #own} takes out the rest.
   */
  private Grid linearGrid(Workspace work, RadialSum linear, DoubleUnaryOperator loss) {
    Grid grid;
    try (Spectrum smooth = linear.spectrum(work)) {
      grid = work.inverse(smooth, shape);
    }
    DoubleUnaryOperator exact = r -> orbital.density(r) - loss.applyAsDouble(r);
    work.addRadial(grid, problem.points(), linear.nearField(exact, TABLE_SHARE * tolerance));
    return grid;
  }

  /** One macroion's −c G ∗ Q, and the terms in its own w that {@link #linearGrid} left over. */
  private DoubleUnaryOperator own(DoubleUnaryOperator loss) {
    return r -> {
      double w = loss.applyAsDouble(r);
      return w * (slope + c * (2 * orbital.density(r) - w)) - c * profile.screenedSource(r);
    };
  }

  private YukawaSum ownTail() {
    return orbital.screenedSquareTail().times(-c).plus(1 - slope, orbital.screenedTail());
  }

  private RadialSum linearSum(double error) {
    double share = c == 0 ? 1 : SUM_SHARE / amplification(1.5 * expectedLinear);
    return RadialSum.onNodes(problem, orbital.tail(), share * error, shape);
  }

  /** How much the local terms magnify an error in ρ₀. */
  private double amplification(double largestLinear) {
    return Math.abs(slope) + 2 * c * largestLinear;
  }

  private boolean needsPairs(double error) {
    return c > 0 && kernel.bound() > pairsError(error);
  }

  private double pairsError(double error) {
    return PAIRS_SHARE * error / (2 * c);
  }
}
