package org.macroion.theory;

import static java.lang.Math.PI;
import static java.lang.Math.exp;
import static org.macroion.theory.math.Special.scaledE1;

import org.macroion.theory.math.YukawaSum;

/**
 * The effective pair potential v₀ + Δv at centre distances r ≥ σ: the DLVO form v₀ = Z²λ e^(−κ(r −
 * σ)) / ((1 + κa)² r), and Δv = −g ρ₁ ∗ ρ₁² + g b ρ₁ ∗ ρ₁ in closed form. Immutable.
 */
public final class PairPotential {
  private final Orbital orbital;
  private final double kappa;
  private final double sigma;
  private final double dlvo;

  /** 2π g b B²/κ, the prefactor of g b ρ₁ ∗ ρ₁. */
  private final double neutrality;

  /** 2π g B³/κ, the prefactor of g ρ₁ ∗ ρ₁². */
  private final double cubic;

  public PairPotential(Suspension s) {
    orbital = new Orbital(s);
    kappa = s.kappa();
    sigma = s.diameter();
    double dressed = s.valence() / (1 + kappa * s.radius());
    dlvo = dressed * dressed * s.bjerrumLength();
    double common = 2 * PI * s.cubicStrength() * orbital.amplitude() * orbital.amplitude() / kappa;
    neutrality = common * s.pairBackground();
    cubic = common * orbital.amplitude();
  }

  /** Refuses a distance at which two cores would overlap. */
  static void requireApart(String field, double r, double diameter) {
    if (!(r >= diameter * (1 - Suspension.CONTACT_SLACK) && r <= 1e15)) {
      throw new InputException(
          field,
          "a distance between centres must be finite and at least the diameter, "
              + Figures.of(diameter)
              + " nm, but is "
              + Figures.of(r, 10));
    }
  }

  /** v₀(r). */
  public double linear(double r) {
    requireApart("r_nm", r, sigma);
    return dlvo * decay(r) / r;
  }

  /** Δv(r). */
  public double correction(double r) {
    requireApart("r_nm", r, sigma);
    if (cubic == 0) {
      return 0;
    }
    double ends =
        decay(r) * decay(r) * scaledE1(kappa * (2 * r - sigma))
            - exp(-2 * kappa * r) * scaledE1(kappa * (2 * r + sigma));
    return (neutrality * decay(r) * lever(r) - cubic * (falling(r) + rising(r) + ends)) / r;
  }

  public double total(double r) {
    return linear(r) + correction(r);
  }

  /** −dv₀/dr. */
  public double linearForce(double r) {
    return linear(r) * (kappa + 1 / r);
  }

  /** −d(v₀ + Δv)/dr, positive when repulsive. The derivatives of the E₁ factors cancel. */
  public double force(double r) {
    double force = linearForce(r);
    if (cubic == 0) {
      return force;
    }
    double slope =
        neutrality * decay(r) * (1 - kappa * lever(r)) - cubic * kappa * (rising(r) - falling(r));
    return force + (correction(r) - slope) / r;
  }

  /** v₀ as a sum of Yukawa functions. */
  public YukawaSum linearTail() {
    return YukawaSum.single(sigma, kappa, dlvo, 0);
  }

  /** Δv as a sum of Yukawa functions: ρ₁ scales each one in ρ₁² by ρ̂₁ at its imaginary k. */
  public YukawaSum correctionTail() {
    double a = sigma / 2;
    double pole = neutrality * lever(sigma) - cubic * orbital.squareMoment();
    return YukawaSum.single(sigma, kappa, pole, neutrality)
        .plusContinuum(
            2 * kappa,
            mu -> {
              double shape = 1 + exp(-mu * sigma) - kappa / mu * Math.expm1(-mu * sigma);
              return cubic * kappa * exp((2 * kappa - mu) * a) * shape / (mu * mu - kappa * kappa);
            });
  }

  private double decay(double r) {
    return exp(-kappa * (r - sigma));
  }

  private double lever(double r) {
    return r - sigma + 2 * orbital.skinDepth();
  }

  /** e^(3κa) e^(−κr) [E₁(κa) − E₁(3κa) − E₁(κ(r − a))]. */
  private double falling(double r) {
    return decay(r) * (orbital.squareMoment() - decay(r) * scaledE1(kappa * (r - sigma / 2)));
  }

  /** e^(3κa) e^(κr) E₁(3κ(r + a)). */
  private double rising(double r) {
    return exp(-2 * kappa * r) * scaledE1(3 * kappa * (r + sigma / 2));
  }
}
