package org.macroion.theory.grid;

import java.util.function.DoubleUnaryOperator;
import org.macroion.theory.math.Chebyshev;

/** G(r) = κ² e^(−κr)/(4πr), softened over the 0.4a between a core and the nodes that count. */
record ScreeningKernel(Problem problem) implements PairKernel {
  /** In units of a, the distance from every centre at which the tolerance covers the density. */
  static final double CLEARANCE = 1.4;

  private static final double SKIN = CLEARANCE - 1;

  @Override
  public double transform(double k) {
    return problem.orbital().kernelTransform(k);
  }

  @Override
  public DoubleUnaryOperator softened(SplitOrbital orbital) {
    Softening softening =
        new Softening(SKIN * problem.radius(), Math.max(3.2, SKIN * orbital.resolution()));
    double gain = softening.gain(problem.kappa(), 0);
    return k -> transform(k) * gain * softening.at(k);
  }

  @Override
  public double clearance() {
    return CLEARANCE * problem.radius();
  }

  /** The coefficient is fitted to fluids from κa = 0.1 to 10. */
  @Override
  public double expectedError(double resolution) {
    double a = problem.radius();
    double kappaA = problem.kappa() * a;
    double surface = problem.orbital().density(a);
    double neighbour = problem.orbital().density(problem.packing().closest() - a);
    double others = 0.05 * surface + neighbour + problem.meanDensity();
    double scale = Math.hypot(resolution, kappaA);
    return 0.12
        * surface
        * others
        * kappaA
        * (1 + kappaA / 3)
        / (scale * scale)
        * Math.exp(SKIN * SplitOrbital.logError(problem, resolution));
  }

  /**
   * A bound on G ∗ e₂ beyond the clearance. Two orbitals' product is at most ρ₁(a)² e^(−κ·gap), and
   * where the gap is narrow G must also carry it out to the clearance.
   */
  double bound() {
    double a = problem.radius();
    double kappa = problem.kappa();
    double gap = problem.packing().closest() - 2 * a;
    double carried = 2 * (1 + kappa * a) * Math.exp(-kappa * (SKIN * a + gap / 2));
    double crowd = problem.packing().crowdBeyond(problem.packing().closest(), kappa);
    double pairs = crowd * (1 + crowd * Math.exp(-kappa * a));
    return Math.pow(problem.orbital().density(a), 2)
        * pairs
        * Math.min(Math.exp(-kappa * gap), carried);
  }

  /**
   * What the softening takes from G ∗ d near a core, zero beyond the clearance. Times the other
   * macroions' density, it is the leading error of G ∗ e₂ there.
   */
  DoubleUnaryOperator loss(SplitOrbital orbital) {
    DoubleUnaryOperator softened = softened(orbital);
    Chebyshev kept =
        orbital
            .radialBand()
            .inverse(
                k -> transform(k) * orbital.smooth(k) + softened.applyAsDouble(k) * orbital.hole(k),
                clearance());
    return r -> r < clearance() ? problem.orbital().screened(r) - kept.at(r) : 0;
  }
}
