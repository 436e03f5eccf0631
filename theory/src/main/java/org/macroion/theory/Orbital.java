package org.macroion.theory;

import static java.lang.Math.PI;
import static java.lang.Math.exp;
import static java.lang.Math.expm1;
import static org.macroion.theory.math.Special.scaledE1;

import org.macroion.theory.math.YukawaSum;

/**
 * One macroion's counterion cloud in linear response: ρ₁(r) = B e^(−κ(r − a))/r outside the core
 * and 0 inside, with B = (Z/z) κ² / (4π(1 + κa)). Every exponential is measured from a surface, so
 * none overflows. G(r) = κ² e^(−κr)/(4πr) is the screening kernel. Immutable.
 */
public final class Orbital {
  private final Suspension suspension;
  private final double kappa;
  private final double a;
  private final double amplitude;
  private final double squareMoment;

  public Orbital(Suspension suspension) {
    this.suspension = suspension;
    kappa = suspension.kappa();
    a = suspension.radius();
    double x = kappa * a;
    amplitude = suspension.counterionsPerMacroion() * kappa * kappa / (4 * PI * (1 + x));
    squareMoment = scaledE1(x) - exp(-2 * x) * scaledE1(3 * x);
  }

  /** B = a ρ₁(a). */
  public double amplitude() {
    return amplitude;
  }

  /** e^(κa) [E₁(κa) − E₁(3κa)], the weight of e^(−κr)/r far from a source ρ₁². */
  double squareMoment() {
    return squareMoment;
  }

  /** ρ₁(r). */
  public double density(double r) {
    return r < a ? 0 : amplitude * exp(-kappa * (r - a)) / r;
  }

  /** ρ̂₁(k) = χ(k) v̂_mc(k), which is Z/z at k = 0. */
  public double transform(double k) {
    return 4 * PI * amplitude * formFactor(k) / (kappa * kappa + k * k);
  }

  /** χ(k) = −n_μ k²/(k² + κ²), the microions' linear response to a potential in kT. */
  public double response(double k) {
    return -suspension.microionDensity() * k * k / (k * k + kappa * kappa);
  }

  /** v_mc(r): Coulomb outside the core, and inside the constant that keeps counterions out. */
  public double attraction(double r) {
    return -chargeProduct() * (r < a ? kappa / (1 + kappa * a) : 1 / r);
  }

  /** v̂_mc(k), for k > 0. */
  public double attractionTransform(double k) {
    return -4 * PI * chargeProduct() * formFactor(k) / ((1 + kappa * a) * k * k);
  }

  /** Ĝ(k). */
  public double kernelTransform(double k) {
    return kappa * kappa / (kappa * kappa + k * k);
  }

  /** (G ∗ ρ₁)(r). */
  public double screened(double r) {
    if (r < a) {
      return amplitude / 2 * insideProfile(r);
    }
    return kappa / 2 * density(r) * (r - a + skinDepth());
  }

  /** (G ∗ ρ₁²)(r). */
  public double screenedSquare(double r) {
    if (r < a) {
      return kappa * amplitude * amplitude * scaledE1(3 * kappa * a) * insideProfile(r);
    }
    double local = exp(-kappa * (r - a)) * (scaledE1(kappa * r) - scaledE1(3 * kappa * r));
    return kappa * amplitude / 2 * density(r) * (squareMoment - local);
  }

  /** ρ₁ outside the core. */
  public YukawaSum tail() {
    return YukawaSum.single(a, kappa, amplitude, 0);
  }

  /** G ∗ ρ₁ outside the core. */
  public YukawaSum screenedTail() {
    double slope = kappa * amplitude / 2;
    return YukawaSum.single(a, kappa, slope * skinDepth(), slope);
  }

  /** G ∗ ρ₁² outside the core, from ρ₁² = B² e^(2κa) ∫ e^(−μr)/r dμ over μ > 2κ. */
  public YukawaSum screenedSquareTail() {
    double square = amplitude * amplitude;
    return YukawaSum.single(a, kappa, kappa * square / 2 * squareMoment, 0)
        .plusContinuum(
            2 * kappa,
            mu -> square * kappa * kappa * exp((2 * kappa - mu) * a) / (kappa * kappa - mu * mu));
  }

  /** ρ₁ ∗ ρ₁ at distances of σ or more. */
  public YukawaSum overlapTail() {
    return YukawaSum.single(2 * a, kappa, 2 * skinDepth() * squareIntegral(), squareIntegral());
  }

  /** ∫ ρ₁². */
  public double squareIntegral() {
    return 2 * PI * amplitude * amplitude / kappa;
  }

  /** ∫ ρ₁³. */
  public double cubeIntegral() {
    return 4 * PI * amplitude * amplitude * amplitude * scaledE1(3 * kappa * a);
  }

  /** (1 − e^(−2κa)) / (2κ). */
  double skinDepth() {
    return -expm1(-2 * kappa * a) / (2 * kappa);
  }

  private double chargeProduct() {
    return suspension.valence() * suspension.counterionValence() * suspension.bjerrumLength();
  }

  private double formFactor(double k) {
    return Math.cos(k * a) + kappa * (k == 0 ? a : Math.sin(k * a) / k);
  }

  /** e^(−κa) sinh(κr)/r. */
  private double insideProfile(double r) {
    return exp(-kappa * (a - r)) * (r == 0 ? kappa : -expm1(-2 * kappa * r) / (2 * r));
  }
}
