package org.macroion.theory.grid;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Workspace;
import org.macroion.kernels.Workspace.Term;
import org.macroion.theory.math.YukawaSum;

/** Σ f(rᵢⱼ) over distinct pairs of macroions and their images, and its forces, by Ewald's split. */
final class PairSum {
  /** In units of σ, the least distance down to which the pair functions can be continued. */
  static final double DEEPEST_OVERLAP = 0.8;

  /** The table's error, which falls more slowly in its slope than in its value. */
  private static final double TABLE_ERROR = 1e-12;

  private final Problem problem;
  private final YukawaSum function;
  private final RadialSum sum;
  private final boolean withForces;

  /**
   * Plans a sum.
   *
   * @param forceError infinite if no forces are wanted
   */
  PairSum(Problem problem, YukawaSum function, double energyError, double forceError) {
    this.problem = problem;
    this.function = function;
    withForces = Double.isFinite(forceError);
    double density = problem.configuration().numberDensity();
    double error =
        Math.min(
            2 * energyError / problem.configuration().count(),
            forceError / steepness(12 / problem.radius()));
    sum =
        new RadialSum(
            problem,
            function,
            Math.max(error, Tolerance.NEGLIGIBLE),
            reach -> 30 * density * reach * reach * reach,
            Optional.empty());
  }

  /** The gradient of an error over the error itself. */
  private double steepness(double cutoff) {
    return cutoff + problem.kappa() + 1 / problem.radius();
  }

  double cutoff() {
    return sum.cutoff();
  }

  EnergyTerm compute(Workspace work, Cancellation cancellation) {
    int count = problem.configuration().count();
    double[] forces = new double[withForces ? 3 * count : 0];
    double energy = addNear(forces, cancellation) - count * sum.smoothAt(0) / 2;
    energy += sum.withSmoothPart(work, field -> addSmooth(work, field, forces));
    return new EnergyTerm(
        energy, count * sum.error() / 2, forces, sum.error() * steepness(cutoff()), cutoff());
  }

  private double addSmooth(Workspace work, Term field, double[] forces) {
    if (cutoff() > 0) {
      Gradients.subtract(work, problem, List.of(field), sum.window(), forces);
    }
    return problem.cell().volume() * work.meanProduct(field.spectrum(), List.of(field)) / 2;
  }

  /** Each macroion sums its own neighbours, so threads share nothing and the result repeats. */
  private double addNear(double[] forces, Cancellation cancellation) {
    double deepest = DEEPEST_OVERLAP * 2 * problem.radius();
    RadialTable table = sum.nearField(r -> function.at(Math.max(r, deepest)), TABLE_ERROR);
    Neighbours neighbours = new Neighbours(problem.configuration(), table.reach());
    double[] energies = new double[problem.configuration().count()];
    Neighbours.Visitor visitor =
        (i, j, dx, dy, dz, r) -> {
          energies[i] += table.at(r) / 2;
          if (withForces) {
            double pull = table.slopeAt(r) / r;
            forces[3 * i] += pull * dx;
            forces[3 * i + 1] += pull * dy;
            forces[3 * i + 2] += pull * dz;
          }
        };
    IntStream.range(0, energies.length)
        .parallel()
        .filter(rank -> !cancellation.isCancelled())
        .forEach(rank -> neighbours.forEachAround(rank, visitor));
    cancellation.check();
    return Arrays.stream(energies).sum();
  }
}
