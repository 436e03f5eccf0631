package org.macroion.theory.grid;

import java.util.function.DoubleUnaryOperator;

/** ρ₁, the orbital of a test macroion. At σ or more from every centre its hole meets no other. */
record OrbitalKernel(Problem problem) implements PairKernel {
  @Override
  public double transform(double k) {
    return problem.orbital().transform(k);
  }

  @Override
  public DoubleUnaryOperator softened(SplitOrbital orbital) {
    return orbital::smooth;
  }

  @Override
  public double clearance() {
    return 2 * problem.radius();
  }

  /** The coefficients are fitted to fluids from κa = 0.1 to 10. */
  @Override
  public double expectedError(double resolution) {
    double own = Math.pow(problem.orbital().amplitude(), 3);
    double growth = 0.06 + 0.0006 * resolution * resolution;
    double ambient = problem.meanDensity() / problem.orbital().density(problem.radius());
    return (growth * own * (1 + 2 * ambient) + 3e-4 * uniformValue())
        * Math.exp(SplitOrbital.logError(problem, resolution));
  }

  @Override
  public double roundingError(double resolution) {
    return Math.pow(problem.orbital().amplitude(), 3)
        * SplitOrbital.roundingError(problem, resolution);
  }

  /** ρ₁ ∗ e₂ if the counterions were spread evenly. */
  double uniformValue() {
    return transform(0) * problem.meanDensity() * problem.meanDensity() / 2;
  }
}
