package org.macroion.theory.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Workspace;
import org.macroion.kernels.Workspace.SplitFunction;
import org.macroion.kernels.Workspace.Term;

/** The {@link PairProducts} at two {@link Resolutions}, which the fields of one job share. */
final class Refinement implements AutoCloseable {
  private record Levels(Centres centres, PairProducts coarse, PairProducts fine) {}

  private final Workspace work;
  private final Problem problem;
  private final Shape output;
  private final double firstResolution;
  private @Nullable Levels levels;

  Refinement(Workspace work, Problem problem, Shape output, double firstResolution) {
    this.work = work;
    this.problem = problem;
    this.output = output;
    this.firstResolution = firstResolution;
  }

  /** The centres of the finer level, if the job uses the pair products. They stay open. */
  Optional<Centres> centres() {
    return levels == null && firstResolution == 0
        ? Optional.empty()
        : Optional.of(levels().centres);
  }

  PairProducts fine() {
    return levels().fine;
  }

  /**
   * Refines until K ∗ e₂ has about the given error beyond the clearance, and returns the bound.
   *
   * @param slack how many times the error a level may have and yet be worth a try
   */
  double converge(PairKernel kernel, double error, double slack) {
    Resolutions resolutions = new Resolutions(problem, kernel);
    if (levels == null && firstResolution == 0) {
      compute(resolutions.first(error));
    }
    while (true) {
      double resolution = fine().orbital().resolution();
      List<Term> difference = new ArrayList<>(fine().convolved(kernel, 1));
      difference.addAll(levels().coarse.convolved(kernel, -1));
      double bound =
          resolutions.bound(resolution, largest(difference, fine().orbital().shape(), kernel));
      if (bound <= slack * error) {
        return bound;
      }
      compute(resolutions.next(resolution, bound, error));
    }
  }

  /** The largest magnitude of K ∗ e₂ beyond the clearance, roughly. */
  double magnitude(PairKernel kernel) {
    PairProducts coarse = levels().coarse;
    return largest(coarse.convolved(kernel, 1), coarse.orbital().band().shape(2), kernel);
  }

  /**
   * Samples on a working grid, which resolves every wave of the sum. Where the clearances leave
   * only small pockets, that grid may miss them, so the output nodes are sampled too.
   */
  private double largest(List<Term> terms, Shape shape, PairKernel kernel) {
    SplitFunction masked = problem.withMask(terms, kernel.clearance());
    double largest = work.range(masked, shape).largestMagnitude();
    boolean pockets = problem.configuration().volumeFraction(2 * kernel.clearance()) > 1;
    return pockets ? Math.max(largest, work.range(masked, output).largestMagnitude()) : largest;
  }

  private Levels levels() {
    return levels == null ? compute(firstResolution) : levels;
  }

  private Levels compute(double resolution) {
    close();
    SplitOrbital orbital = new SplitOrbital(problem, resolution);
    Spectrum centres = orbital.centres(work);
    // The finer level needs the larger scratch, so it comes while less else is held.
    PairProducts fine = PairProducts.compute(work, problem, orbital, centres);
    SplitOrbital coarser = new SplitOrbital(problem, Resolutions.coarser(resolution));
    levels =
        new Levels(
            new Centres(centres, orbital.window()),
            PairProducts.compute(work, problem, coarser, centres),
            fine);
    return levels;
  }

  @Override
  public void close() {
    if (levels != null) {
      levels.coarse.close();
      levels.fine.close();
      levels.centres.close();
      levels = null;
    }
  }
}
