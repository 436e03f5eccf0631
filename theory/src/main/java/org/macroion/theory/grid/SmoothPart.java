package org.macroion.theory.grid;

import org.macroion.theory.math.Chebyshev;
import org.macroion.theory.math.YukawaSum;

/**
 * The band-limited function that follows a {@link YukawaSum} outside the softening radius, which is
 * at least the sum's start, and stays smooth inside.
 */
final class SmoothPart {
  private final Softening softening;
  private final double[] muSquared;
  private final double[] simplePole;
  private final double[] doublePole;

  SmoothPart(YukawaSum function, Softening softening) {
    this.softening = softening;
    int count = function.terms().size();
    muSquared = new double[count];
    simplePole = new double[count];
    doublePole = new double[count];
    for (int j = 0; j < count; j++) {
      YukawaSum.Term term = function.terms().get(j);
      double gain = 4 * Math.PI * softening.gain(term.mu(), function.start());
      // The factor (r − r₀) is −∂/∂μ of the term without it.
      double lever = softening.logSlope(term.mu()) - function.start();
      muSquared[j] = term.mu() * term.mu();
      simplePole[j] = gain * (term.weight() + term.slope() * lever);
      doublePole[j] = gain * term.slope() * 2 * term.mu();
    }
  }

  /** The size of what the cutoff removes from one centre's function, at the softening radius. */
  static double ripple(YukawaSum function, Softening softening) {
    double radius = softening.radius();
    double sum = 0;
    for (YukawaSum.Term term : function.terms()) {
      double lever = Math.max(function.start(), radius - function.start());
      double size = Math.abs(term.weight()) + Math.abs(term.slope()) * lever;
      double gain = softening.gain(term.mu(), function.start());
      sum += size * gain / Math.hypot(softening.cutoff(), term.mu());
    }
    return sum * softening.floor() / (Math.PI * radius * radius);
  }

  /** The 3D Fourier transform, up to the cutoff. */
  double transform(double k) {
    double sum = 0;
    for (int j = 0; j < muSquared.length; j++) {
      double pole = 1 / (k * k + muSquared[j]);
      sum += pole * (simplePole[j] + pole * doublePole[j]);
    }
    return sum * softening.at(k);
  }

  /** The function itself, from the centre to the reach. */
  Chebyshev inside(double kappa, double reach) {
    return new RadialBand(kappa, softening.radius(), softening.cutoff())
        .inverse(this::transform, reach);
  }
}
