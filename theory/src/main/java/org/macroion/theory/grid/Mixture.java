package org.macroion.theory.grid;

import org.macroion.theory.Expansion;
import org.macroion.theory.Suspension;

/**
 * A field that follows from the microions' response: linear · ρ₀ + square · Q − screened · G ∗ Q,
 * plus the constant that gives it its mean over the box.
 *
 * <p>To second order the potential energy of a counterion is −u, with n_μ u = ρ₀ − c G ∗ Q plus a
 * constant, and each kind of ion has the density n±(±u + Q/2n_μ²) plus a constant.
 *
 * @param core a constant added inside each core
 * @param background the value far from every macroion, roughly
 */
record Mixture(
    double linear, double square, double screened, double core, double mean, double background) {

  static Mixture of(Field field, Problem problem) {
    Suspension s = problem.suspension();
    double c = s.quadraticStrength();
    double salt = s.saltDensity() * (1 - s.volumeFraction());
    return switch (field) {
      case DENSITY -> new Mixture(1, c, c, 0, problem.meanDensity(), 0);
      case COUNTERIONS ->
          ions(s, s.counterionDensity() + s.saltDensity(), 1, problem.meanDensity() + salt);
      case COIONS -> ions(s, s.saltDensity(), -1, salt);
      case POTENTIAL -> {
        double weight = -1 / (s.counterionValence() * s.microionDensity());
        // The ions feel a step at each surface that keeps them out. It is not electrostatic.
        double step = weight * problem.orbital().density(s.radius());
        yield new Mixture(weight, 0, weight * c, step, 0, 0);
      }
      case PAIR, TRIPLET -> throw new IllegalArgumentException(field + " is not a response");
    };
  }

  private static Mixture ions(Suspension s, double density, int sign, double mean) {
    double share = density / s.microionDensity();
    double square = s.expansion() == Expansion.LINEAR ? 0 : share / (2 * s.microionDensity());
    double screened = sign * share * s.quadraticStrength();
    // The salt's uniform part fills the free volume only.
    return new Mixture(sign * share, square, screened, -s.saltDensity(), mean, s.saltDensity());
  }

  /** Whether the field is ρ₀ itself. */
  boolean isLinearDensity() {
    return linear == 1 && square == 0 && background == 0;
  }
}
