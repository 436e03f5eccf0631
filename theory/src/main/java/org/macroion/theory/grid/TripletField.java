package org.macroion.theory.grid;

import org.macroion.kernels.Grid;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Workspace;
import org.macroion.theory.TripletPotential;

/** Σ v₃(Rᵢ, Rⱼ, r) = −g ρ₁ ∗ e₂, the triplet energy of a test macroion at r. */
final class TripletField implements FieldRecipe {
  /** The cost of one working node, in visits of the sum over triangles to a node. */
  private static final double NODE_COST = 3;

  /** The most visits worth waiting for, a few minutes' work, if no grid will do. */
  private static final double MOST_VISITS = 1e10;

  private final Problem problem;
  private final Shape shape;
  private final double tolerance;
  private final OrbitalKernel kernel;
  private final double g;
  private final double resolution;

  private TripletField(Problem problem, Shape shape, double tolerance) {
    this.problem = problem;
    this.shape = shape;
    this.tolerance = tolerance;
    kernel = new OrbitalKernel(problem);
    g = problem.suspension().cubicStrength();
    resolution = g == 0 ? 0 : new Resolutions(problem, kernel).first(tolerance * typicalSize());
  }

  /** The cheaper of this recipe and the sum over single triangles. */
  static FieldRecipe cheapest(Problem problem, Shape shape, double tolerance) {
    try {
      TripletField onGrid = new TripletField(problem, shape, tolerance);
      if (onGrid.resolution == 0 || problem.kappa() * problem.radius() < 1.5) {
        return onGrid;
      }
      double nodes = problem.workingShape(onGrid.resolution / problem.radius()).nodes();
      return DirectTripletField.within(NODE_COST * nodes, problem, shape, tolerance).orElse(onGrid);
    } catch (Shortfall shortfall) {
      return lastResort(shortfall, problem, shape, tolerance);
    }
  }

  private static FieldRecipe lastResort(
      Shortfall shortfall, Problem problem, Shape shape, double tolerance) {
    return DirectTripletField.within(MOST_VISITS, problem, shape, tolerance)
        .orElseThrow(() -> shortfall);
  }

  /** ρ₁ ∗ e₂ beside the closest pair, whose v₃ is typically a fourteenth of its bound. */
  private double typicalSize() {
    TripletPotential potential = new TripletPotential(problem.suspension());
    double closest = problem.packing().closest();
    double reach = new Nodes(problem, shape).nearestBeyond(kernel.clearance());
    double path = potential.path(closest, reach, Math.max(reach, Math.abs(closest - reach)));
    return potential.bound(path) / (14 * g)
        + kernel.uniformValue() * Math.exp(-problem.kappa() * closest);
  }

  @Override
  public double plannedBytes() {
    return problem.bytes(resolution / problem.radius());
  }

  @Override
  public double plannedResolution() {
    return resolution;
  }

  @Override
  public double expectedMagnitude(Bench bench) {
    return g == 0 ? 0 : g * Math.max(bench.refinement().magnitude(kernel), typicalSize() / 10);
  }

  @Override
  public Attempt attempt(Bench bench, double error) {
    try {
      return onGrid(bench, error);
    } catch (Shortfall shortfall) {
      return lastResort(shortfall, problem, shape, tolerance).attempt(bench, error);
    }
  }

  private Attempt onGrid(Bench bench, double error) {
    Workspace work = bench.work();
    if (g == 0) {
      Grid zeros = work.allocate(shape);
      work.addRadial(zeros, problem.points(), Problem.mask(kernel.clearance()));
      return new Attempt(zeros, 0, 0);
    }
    double bound = g * bench.refinement().converge(kernel, error / g, 1);
    PairProducts pairs = bench.refinement().fine();
    Grid grid =
        work.sample(problem.withMask(pairs.convolved(kernel, -g), kernel.clearance()), shape);
    return new Attempt(grid, bound, pairs.orbital().radialBand().cutoff());
  }
}
