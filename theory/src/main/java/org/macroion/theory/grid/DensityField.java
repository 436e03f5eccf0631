package org.macroion.theory.grid;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.macroion.kernels.Band;
import org.macroion.kernels.Grid;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Workspace;
import org.macroion.kernels.Workspace.SplitFunction;
import org.macroion.kernels.Workspace.Term;
import org.macroion.theory.DensityProfile;
import org.macroion.theory.Orbital;
import org.macroion.theory.math.YukawaSum;

/**
 * A {@link Mixture} of ρ₀ = Σρ₁, Q = ρ₀(ρ₀ − 2m) and G ∗ Q, such as the net microion density.
 *
 * <p>Q is formed on the output nodes from the exact ρ₀. G ∗ Q is each macroion's own G ∗ Q, a
 * radial sum, plus 2 G ∗ e₂ from the {@link PairProducts}.
 */
final class DensityField implements FieldRecipe {
  /** The share of the error that each of three radial sums may have. They are cheap to refine. */
  private static final double SUM_SHARE = 0.06;

  private static final double PAIRS_SHARE = 1 - 3 * SUM_SHARE;

  /** The guess at the magnitude is mostly about half too low, which leaves this much room. */
  private static final double SLACK = 1.6;

  private final Problem problem;
  private final Mixture mix;
  private final Orbital orbital;
  private final ScreeningKernel kernel;
  private final Shape shape;
  private final double tolerance;

  /** The slope of the local terms at ρ₀ = 0. */
  private final double slope;

  private final double expectedLinear;
  private final double magnitude;

  DensityField(Problem problem, Mixture mix, Shape shape, double tolerance) {
    this.problem = problem;
    this.mix = mix;
    this.shape = shape;
    this.tolerance = tolerance;
    orbital = problem.orbital();
    kernel = new ScreeningKernel(problem);
    slope = mix.linear() - 2 * mix.square() * problem.suspension().referenceDensity();
    Nodes nodes = new Nodes(problem, shape);
    double nearest = nodes.nearestBeyond(problem.radius());
    double own = orbital.density(nearest);
    // Under strong screening the mean density sits in thin layers, which the nodes may miss.
    double ambient = problem.meanDensity() * Math.exp(-problem.kappa() * nearest) / 2;
    double neighbour =
        orbital.density(problem.packing().closest() - problem.radius() + nodes.spacing());
    expectedLinear = own + neighbour + ambient;
    // G ∗ Q takes back about a quarter of the peak of Q.
    double gain = Math.max(mix.linear() / 2, slope + 0.75 * mix.square() * expectedLinear);
    magnitude =
        Math.max(mix.background(), Math.abs(mix.core()) / 2)
            + (mix.linear() > 0 ? expectedLinear * gain : 0);
  }

  @Override
  public double plannedBytes() {
    double sums =
        isZero() ? 0 : problem.bytes(linearSum(tolerance * magnitude, Optional.empty()).cutoff());
    double secondGrid = mix.square() == 0 && mix.screened() != 0 ? 8.0 * shape.nodes() : 0;
    return sums + secondGrid + problem.bytes(plannedResolution() / problem.radius());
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

  /** Without salt there are no co-ions. */
  private boolean isZero() {
    return mix.linear() == 0;
  }

  @Override
  public Attempt attempt(Bench bench, double error) {
    Workspace work = bench.work();
    if (isZero()) {
      return new Attempt(work.allocate(shape), 0, 0);
    }
    if (mix.isLinearDensity()) {
      RadialSum linear = linearSum(error, bench.refinement().centres());
      return new Attempt(linearGrid(work, linear, r -> 0), linear.error(), linear.cutoff());
    }
    List<Term> smooth = new ArrayList<>();
    double pairsBound = kernel.bound();
    double cutoff = 0;
    DoubleUnaryOperator loss = r -> 0;
    if (needsPairs(error)) {
      pairsBound = bench.refinement().converge(kernel, pairsError(error), SLACK);
      PairProducts pairs = bench.refinement().fine();
      smooth.addAll(pairs.convolved(kernel, -2 * mix.screened()));
      loss = kernel.loss(pairs.orbital());
      cutoff = pairs.orbital().radialBand().cutoff();
    }

    Optional<Centres> ready = bench.refinement().centres();
    RadialSum linear = linearSum(error, ready);
    Grid grid = linearGrid(work, linear, loss);
    double bound = amplification(work.range(grid).largestMagnitude()) * linear.error();
    applyLocalTerms(work, grid, loss);

    RadialSum own = RadialSum.onNodes(problem, ownTail(), SUM_SHARE * error, shape, ready);
    EnergyTerm constant = constant(bench, SUM_SHARE * error);
    RadialTable near = own.nearField(own(loss), TABLE_SHARE * tolerance);
    try (Spectrum one = one(work)) {
      smooth.add(new Term(one, RadialTable.of(k -> constant.value(), 1, 1)));
      own.withSmoothPart(
          work,
          term -> {
            smooth.add(term);
            work.addSamples(new SplitFunction(smooth, problem.points(), near), grid);
            return grid;
          });
    }
    bound += own.error() + constant.error() + 2 * Math.abs(mix.screened()) * pairsBound;
    return new Attempt(grid, bound, Math.max(cutoff, Math.max(linear.cutoff(), own.cutoff())));
  }

  /**
   * ρ₀ − tW, where W sums the kernel's loss w round each centre. Squaring that yields the term in
   * Wρ₀ that restores the loss, without a second grid; {@link #own} takes out the rest.
   */
  private Grid linearGrid(Workspace work, RadialSum linear, DoubleUnaryOperator loss) {
    DoubleUnaryOperator exact = r -> orbital.density(r) - lossWeight() * loss.applyAsDouble(r);
    return linear.sample(work, shape, exact, TABLE_SHARE * tolerance);
  }

  /** t. */
  private double lossWeight() {
    return mix.square() == 0 ? 0 : mix.screened() / mix.square();
  }

  private void applyLocalTerms(Workspace work, Grid grid, DoubleUnaryOperator loss) {
    if (mix.square() != 0 || mix.screened() == 0) {
      work.multiply(grid, slope, mix.square(), grid);
      return;
    }
    // With no square to hide in, W needs a grid of its own.
    int perFifth = 4 + (int) (problem.kappa() * problem.radius());
    try (Grid losses = work.allocate(shape)) {
      RadialTable table = RadialTable.of(loss, problem.radius() / (5 * perFifth), 7 * perFifth);
      work.addRadial(losses, problem.points(), table);
      work.multiply(grid, slope, -2 * mix.screened(), losses);
    }
  }

  /** One macroion's share of G ∗ Q, and the terms in its own w that were left over. */
  private DoubleUnaryOperator own(DoubleUnaryOperator loss) {
    DensityProfile profile = new DensityProfile(problem.suspension());
    double t = lossWeight();
    return r -> {
      double w = loss.applyAsDouble(r);
      double screened = w * (2 * orbital.density(r) - t * w) - profile.screenedSource(r);
      return t * slope * w + mix.screened() * screened + (r < problem.radius() ? mix.core() : 0);
    };
  }

  private YukawaSum ownTail() {
    return orbital
        .screenedSquareTail()
        .plus(-2 * problem.suspension().referenceDensity(), orbital.screenedTail())
        .times(-mix.screened());
  }

  /** What gives the field its mean. G ∗ Q has the mean of Q, which is a sum over pairs. */
  private EnergyTerm constant(Bench bench, double error) {
    double cores = problem.configuration().volumeFraction(2 * problem.radius());
    double value = mix.mean() - mix.linear() * problem.meanDensity() - mix.core() * cores;
    double weight = mix.square() - mix.screened();
    if (weight == 0) {
      return new EnergyTerm(value, 0, new double[0], 0, 0);
    }
    double perPair = 2 * Math.abs(weight) / problem.cell().volume();
    EnergyTerm pairs =
        new PairSum(problem, orbital.overlapTail(), error / perPair, Double.POSITIVE_INFINITY)
            .compute(bench.work(), bench.cancellation());
    double meanSource =
        problem.configuration().numberDensity() * orbital.squareIntegral()
            + 2 * pairs.value() / problem.cell().volume()
            - 2 * problem.suspension().referenceDensity() * problem.meanDensity();
    return new EnergyTerm(
        value - weight * meanSource, perPair * pairs.error(), new double[0], 0, 0);
  }

  private static Spectrum one(Workspace work) {
    try (Grid node = work.allocate(new Shape(1, 1, 1))) {
      work.upload(DoubleBuffer.wrap(new double[] {1}), node, 0);
      return work.forward(node, Band.within(work.cell(), 0));
    }
  }

  private RadialSum linearSum(double error, Optional<Centres> ready) {
    double share = mix.isLinearDensity() ? 1 : SUM_SHARE / amplification(1.5 * expectedLinear);
    return RadialSum.onNodes(problem, orbital.tail(), share * error, shape, ready);
  }

  /** How much the local terms magnify an error in ρ₀. */
  private double amplification(double largestLinear) {
    return Math.abs(slope) + 2 * mix.square() * largestLinear;
  }

  private boolean needsPairs(double error) {
    return mix.screened() != 0 && kernel.bound() > pairsError(error);
  }

  private double pairsError(double error) {
    return PAIRS_SHARE * error / (2 * Math.abs(mix.screened()));
  }
}
