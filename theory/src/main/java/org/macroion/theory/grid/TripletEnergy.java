package org.macroion.theory.grid;

import java.util.function.DoubleUnaryOperator;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Workspace;

/**
 * Σ v₃ over all distinct triples of macroions and their images, and its forces, on a grid.
 *
 * <p>Let n be the density of centres, Φ = ρ₁ ∗ e₂ from the {@link PairProducts}, and K the radial
 * function with transform ρ̂₁ (s²)^/2 + ŝ (ds)^. In ∫nΦ the test macroion is also paired with
 * itself. Taking that out leaves
 *
 * <pre>E = −(g/3) [∫ n (Φ − 2K ∗ n) + 2N K(0)]        Fᵢ = g ∇(Φ − K ∗ n)(Rᵢ)</pre>
 */
final class TripletEnergy {
  /** Typical errors in units of the triplet field's, fitted to fluids. */
  private static final double ENERGY_ERROR = 0.04;

  private static final double FORCE_ERROR = 4.5;

  /**
   * The energy's rounding error per macroion, in the same units. It is what is left of the self
   * terms, which are summed over modes but taken out by an integral, and it is the same for all
   * macroions.
   */
  private static final double ENERGY_ROUNDING = 20;

  private final Problem problem;
  private final OrbitalKernel kernel;
  private final double g;
  private final Resolutions forEnergy;
  private final Resolutions forForces;

  TripletEnergy(Problem problem) {
    this.problem = problem;
    kernel = new OrbitalKernel(problem);
    g = problem.suspension().cubicStrength();
    int count = problem.configuration().count();
    // One number easily agrees with another by chance, so the energy's bound has a floor: the worst
    // error seen in crystals, where all macroions err in step.
    double eta = problem.configuration().volumeFraction(2 * problem.radius());
    forEnergy =
        scaled(
            q -> ENERGY_ERROR * g * count,
            (0.25 + 20 * eta * eta) / ENERGY_ERROR,
            ENERGY_ROUNDING / ENERGY_ERROR);
    forForces = scaled(q -> FORCE_ERROR * g * (1 + Math.pow(5 / q, 4)) / problem.radius(), 5, 5);
  }

  private Resolutions scaled(DoubleUnaryOperator factor, double floor, double rounding) {
    return new Resolutions(
        problem,
        new ErrorModel() {
          @Override
          public double expectedError(double resolution) {
            return factor.applyAsDouble(resolution) * kernel.expectedError(resolution);
          }

          @Override
          public double leastBound(double resolution) {
            return floor * expectedError(resolution);
          }

          @Override
          public double roundingError(double resolution) {
            return rounding * factor.applyAsDouble(resolution) * kernel.roundingError(resolution);
          }
        });
  }

  /** The resolution that is expected to meet a relative and an absolute error. */
  double plannedResolution(double tolerance, double forceError) {
    double a = problem.radius();
    double path = Math.sqrt(3) * problem.packing().closest() - 3 * a;
    double each = g * kernel.uniformValue() / 3 * Math.exp(-problem.kappa() * path);
    double energy = problem.configuration().count() * each;
    // The worst of many forces errs more, and a miss costs far more than this margin.
    double outliers = 1 + 0.05 * Math.log(problem.configuration().count());
    return Math.max(forEnergy.first(tolerance * energy), forForces.first(forceError / outliers));
  }

  /**
   * Refines until the energy meets the relative tolerance and the forces their error.
   *
   * @param forceError infinite if no forces are wanted
   */
  EnergyTerm compute(Workspace work, double tolerance, double forceError) {
    boolean withForces = Double.isFinite(forceError);
    double resolution = plannedResolution(tolerance, forceError);
    while (true) {
      SplitOrbital orbital = new SplitOrbital(problem, resolution);
      SplitOrbital coarser = new SplitOrbital(problem, Resolutions.coarser(resolution));
      EnergyTerm fine;
      EnergyTerm coarse;
      try (Spectrum centres = orbital.centres(work)) {
        fine = at(work, orbital, centres, withForces);
        coarse = at(work, coarser, centres, withForces);
      }
      double energyBound = forEnergy.bound(resolution, Math.abs(fine.value() - coarse.value()));
      double forceBound = forForces.bound(resolution, difference(fine.forces(), coarse.forces()));
      double energyError = tolerance * Math.abs(fine.value()) / (1 + tolerance);
      if (energyBound <= energyError && forceBound <= forceError) {
        return new EnergyTerm(fine.value(), energyBound, fine.forces(), forceBound, fine.cutoff());
      }
      resolution =
          Math.max(
              energyBound > energyError ? forEnergy.next(resolution, energyBound, energyError) : 0,
              forceBound > forceError ? forForces.next(resolution, forceBound, forceError) : 0);
    }
  }

  private static double difference(double[] a, double[] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] - b[i]));
    }
    return largest;
  }

  /** The energy and forces at one resolution, with no bounds. */
  EnergyTerm at(Workspace work, double resolution, boolean withForces) {
    SplitOrbital orbital = new SplitOrbital(problem, resolution);
    try (Spectrum centres = orbital.centres(work)) {
      return at(work, orbital, centres, withForces);
    }
  }

  /** K ∗ n is what the pair products take out as their self terms, so they take it out again. */
  private EnergyTerm at(
      Workspace work, SplitOrbital orbital, Spectrum centres, boolean withForces) {
    int count = problem.configuration().count();
    try (PairProducts pairs = PairProducts.withoutLenses(work, orbital, centres)) {
      double mean = work.meanProduct(centres, pairs.convolved(kernel, -g, 3));
      double atCentre = orbital.radialBand().integral(pairs.selfTerms(kernel));
      double energy = (problem.cell().volume() * mean - 2 * g * count * atCentre) / 3;
      double[] forces = new double[withForces ? 3 * count : 0];
      Gradients.subtract(work, problem, pairs.convolved(kernel, -g, 2), orbital.window(), forces);
      return new EnergyTerm(energy, 0, forces, 0, orbital.radialBand().cutoff());
    }
  }
}
