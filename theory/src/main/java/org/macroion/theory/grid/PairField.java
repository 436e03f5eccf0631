package org.macroion.theory.grid;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Shape;
import org.macroion.theory.PairPotential;
import org.macroion.theory.math.YukawaSum;

/** Σ v(|r − Rᵢ|), the pair energy of a test macroion at r. */
final class PairField implements FieldRecipe {
  private final Problem problem;
  private final Shape shape;
  private final double tolerance;
  private final PairPotential potential;
  private final YukawaSum tail;
  private final double magnitude;

  PairField(Problem problem, Shape shape, double tolerance) {
    this.problem = problem;
    this.shape = shape;
    this.tolerance = tolerance;
    potential = new PairPotential(problem.suspension());
    tail = potential.linearTail().plus(1, potential.correctionTail());
    double nearest = new Nodes(problem, shape).nearestBeyond(2 * problem.radius());
    // The potential may pass through zero at any one distance.
    double further = nearest + Math.min(problem.radius(), 1 / problem.kappa());
    magnitude = Math.max(Math.abs(tail.at(nearest)), Math.abs(tail.at(further)));
  }

  @Override
  public double plannedBytes() {
    return problem.bytes(
        RadialSum.onNodes(problem, tail, tolerance * magnitude, shape, Optional.empty()).cutoff());
  }

  @Override
  public double plannedResolution() {
    return 0;
  }

  @Override
  public double expectedMagnitude(Bench bench) {
    return magnitude;
  }

  @Override
  public Attempt attempt(Bench bench, double error) {
    RadialSum sum = RadialSum.onNodes(problem, tail, error, shape, bench.refinement().centres());
    double sigma = 2 * problem.radius();
    DoubleUnaryOperator exact = r -> r < sigma ? Double.NaN : potential.total(r);
    Grid grid = sum.sample(bench.work(), shape, exact, TABLE_SHARE * tolerance);
    return new Attempt(grid, sum.error(), sum.cutoff());
  }
}
