package org.macroion.theory.grid;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Workspace;
import org.macroion.kernels.Workspace.Term;

/** The {@link PairProducts} at two {@link Resolutions}, which the fields of one job share. */
final class Refinement implements AutoCloseable {
  private record Levels(PairProducts coarse, PairProducts fine) {}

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

  PairProducts fine() {
    return levels().fine;
  }

  /** Refines until K ∗ e₂ has at most the given error beyond the clearance; returns the bound. */
  double converge(PairKernel kernel, double error) {
    Resolutions resolutions = new Resolutions(problem, kernel);
    if (levels == null && firstResolution == 0) {
      compute(resolutions.first(error));
    }
    while (true) {
      double resolution = fine().orbital().resolution();
      List<Term> difference = new ArrayList<>(fine().convolved(kernel, 1));
      difference.addAll(levels().coarse.convolved(kernel, -1));
      double bound = resolutions.bound(resolution, largest(difference, kernel));
      if (bound <= error) {
        return bound;
      }
      compute(resolutions.next(resolution, bound, error));
    }
  }

  /** The largest magnitude of K ∗ e₂ beyond the clearance, roughly. */
  double magnitude(PairKernel kernel) {
    return largest(levels().coarse.convolved(kernel, 1), kernel);
  }

  /**
   * Samples on a working grid, which resolves every wave of the sum. Where the clearances leave
   * only small pockets, that grid may miss them, so the output nodes are sampled too.
   */
  private double largest(List<Term> terms, PairKernel kernel) {
    boolean pockets = problem.configuration().volumeFraction(2 * kernel.clearance()) > 1;
    try (Spectrum spectrum = work.combine(terms)) {
      double largest = largest(spectrum, spectrum.band().productShape(), kernel);
      return pockets ? Math.max(largest, largest(spectrum, output, kernel)) : largest;
    }
  }

  private double largest(Spectrum spectrum, Shape shape, PairKernel kernel) {
    try (Grid grid = work.inverse(spectrum, shape)) {
      work.addRadial(grid, problem.points(), Problem.mask(kernel.clearance()));
      return work.range(grid).largestMagnitude();
    }
  }

  private Levels levels() {
    return levels == null ? compute(firstResolution) : levels;
  }

  private Levels compute(double resolution) {
    close();
    levels =
        new Levels(
            PairProducts.compute(work, problem, Resolutions.coarser(resolution)),
            PairProducts.compute(work, problem, resolution));
    return levels;
  }

  @Override
  public void close() {
    if (levels != null) {
      levels.coarse.close();
      levels.fine.close();
      levels = null;
    }
  }
}
