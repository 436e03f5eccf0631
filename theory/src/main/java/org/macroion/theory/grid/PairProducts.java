package org.macroion.theory.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.macroion.kernels.Band;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Nufft;
import org.macroion.kernels.Points;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Workspace;
import org.macroion.kernels.Workspace.Term;

/**
 * The sum e₂ = Σ ρ₁ρ₁ over distinct pairs of macroions, at one resolution, in two parts. With S =
 * Σsᵢ and D = Σdᵢ from the {@link SplitOrbital}:
 *
 * <pre>smooth = (S² − Σsᵢ²)/2        cores = D S − Σdᵢsᵢ</pre>
 *
 * <p>The second part lies wholly inside the cores. The self terms are those of the functions as cut
 * off, so they cancel exactly.
 */
record PairProducts(SplitOrbital orbital, Spectrum centres, Spectrum smooth, Spectrum cores)
    implements AutoCloseable {

  static PairProducts compute(Workspace work, Problem problem, double resolution) {
    return compute(work, problem, resolution, !problem.packing().overlaps().isEmpty());
  }

  /** Where cores overlap, this continues the formulas for separate cores analytically. */
  static PairProducts withoutLenses(Workspace work, Problem problem, double resolution) {
    return compute(work, problem, resolution, false);
  }

  private static PairProducts compute(
      Workspace work, Problem problem, double resolution, boolean withLenses) {
    SplitOrbital orbital = new SplitOrbital(problem, resolution);
    Band band = orbital.band();
    Spectrum centres = Nufft.density(work, problem.points(), band, orbital.window());
    List<Term> smooth = new ArrayList<>();
    List<Term> cores = new ArrayList<>();
    try (Grid s = sum(work, centres, orbital, orbital::smooth)) {
      try (Grid d = sum(work, centres, orbital, orbital::hole)) {
        work.multiply(d, 0, 1, s);
        cores.add(new Term(work.forward(d, band), orbital.table(k -> 1)));
      }
      work.multiply(s, 0, 0.5, s);
      smooth.add(new Term(work.forward(s, band), orbital.table(k -> 1)));
    }
    if (withLenses) {
      Points lenses = Lenses.of(problem, orbital);
      cores.add(
          new Term(Nufft.density(work, lenses, band, orbital.window()), orbital.table(k -> 1)));
    }
    return new PairProducts(
        orbital,
        centres,
        less(work, smooth, new Term(centres, orbital.table(k -> -orbital.smoothSquared(k) / 2))),
        less(work, cores, new Term(centres, orbital.table(k -> -orbital.holeTimesSmooth(k)))));
  }

  private static Grid sum(
      Workspace work, Spectrum centres, SplitOrbital orbital, DoubleUnaryOperator transform) {
    Shape shape = centres.band().productShape();
    try (Spectrum spectrum = work.combine(List.of(new Term(centres, orbital.table(transform))))) {
      return work.inverse(spectrum, shape);
    }
  }

  /** Adds the self term to the parts, and frees them. */
  private static Spectrum less(Workspace work, List<Term> parts, Term self) {
    List<Term> all = new ArrayList<>(parts);
    all.add(self);
    Spectrum sum = work.combine(all);
    parts.forEach(part -> part.spectrum().close());
    return sum;
  }

  /** The terms of a multiple of K ∗ e₂. */
  List<Term> convolved(PairKernel kernel, double factor) {
    DoubleUnaryOperator forCores = kernel.softened(orbital);
    return List.of(
        new Term(smooth, orbital.table(k -> factor * kernel.transform(k))),
        new Term(cores, orbital.table(k -> factor * forCores.applyAsDouble(k))));
  }

  @Override
  public void close() {
    centres.close();
    smooth.close();
    cores.close();
  }
}
