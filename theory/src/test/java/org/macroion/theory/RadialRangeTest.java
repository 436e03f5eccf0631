package org.macroion.theory;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.macroion.theory.RadialReferenceTest.close;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.macroion.theory.math.AdaptiveQuadrature;

/** Holds the closed forms against quadrature of their definitions, from κa = 0.001 to 1000. */
class RadialRangeTest {
  private static final double A = 50;

  static Stream<Suspension> states() {
    return DoubleStream.of(0.001, 0.05, 1, 30, 1000)
        .boxed()
        .flatMap(
            x ->
                Stream.of(Expansion.PUBLISHED, Expansion.CONSISTENT)
                    .map(expansion -> Reference.withKappaA(x, expansion)));
  }

  private static double integrate(DoubleUnaryOperator f, double from, double to, double... breaks) {
    return AdaptiveQuadrature.integrate(f, from, to, 1e-12, 0, breaks);
  }

  /** (f ∗ g)(r) in bipolar coordinates, for f that is zero in the core and g beyond a radius. */
  private static double convolve(
      DoubleUnaryOperator f, DoubleUnaryOperator g, double hole, double r, double kappa) {
    DoubleUnaryOperator shell =
        p -> {
          double from = Math.max(hole, Math.abs(r - p));
          double to = Math.min(r + p, from + 45 / kappa);
          return p * f.applyAsDouble(p) * integrate(q -> q * g.applyAsDouble(q), from, to);
        };
    return 2
        * PI
        / r
        * integrate(shell, A, Math.max(r, A) + 45 / kappa, r - hole, r + hole, 30 * r);
  }

  @ParameterizedTest
  @MethodSource("states")
  void pairCorrectionAndForce(Suspension s) {
    Orbital o = new Orbital(s);
    PairPotential v = new PairPotential(s);
    double step = Math.min(A, 1 / s.kappa());
    for (double r : new double[] {2 * A, 2 * A + 0.7 * step, 2 * A + 9 / s.kappa()}) {
      DoubleUnaryOperator source = p -> o.density(p) * (o.density(p) - s.pairBackground());
      double wanted = -s.cubicStrength() * convolve(source, o::density, A, r, s.kappa());
      close(v.correction(r), wanted, 1e-9);
      close(v.correctionTail().at(r), wanted, 1e-9);
      double work = integrate(v::force, r, r + step);
      close(work, v.total(r) - v.total(r + step), 1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource("states")
  void screenedSource(Suspension s) {
    Orbital o = new Orbital(s);
    double kappa = s.kappa();
    double step = Math.min(A / 2, 1 / kappa);
    DoubleUnaryOperator kernel = q -> kappa * kappa * Math.exp(-kappa * q) / (4 * PI * q);
    for (double r : new double[] {A - step, A, A + step, A + 9 / kappa}) {
      double linear = convolve(o::density, kernel, 0, r, kappa);
      double square = convolve(p -> o.density(p) * o.density(p), kernel, 0, r, kappa);
      close(o.screened(r), linear, 1e-9);
      close(o.screenedSquare(r), square, 1e-9);
      if (r >= A) {
        close(o.screenedTail().at(r), linear, 1e-9);
        close(o.screenedSquareTail().at(r), square, 1e-9);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("states")
  void momentsAndNeutrality(Suspension s) {
    Orbital o = new Orbital(s);
    close(overSpace(new DensityProfile(s)::total, s), s.counterionsPerMacroion(), 1e-9);
    close(o.squareIntegral(), overSpace(r -> Math.pow(o.density(r), 2), s), 1e-9);
    close(o.cubeIntegral(), overSpace(r -> Math.pow(o.density(r), 3), s), 1e-9);
    double k = 0.8 * Math.min(1 / A, s.kappa());
    close(o.transform(k), overSpace(r -> o.density(r) * Math.sin(k * r) / (k * r), s), 1e-9);
    close(o.response(k) * o.attractionTransform(k), o.transform(k), 1e-13);
    assertThat(new TripletPotential(s).energy(100, 100, 100)).isFinite().isNegative();
  }

  /** Linear response is ρ₁ = −n_μ (v_mc − G ∗ v_mc), which must vanish inside the core. */
  @ParameterizedTest
  @MethodSource("states")
  void theAttractionKeepsCounterionsOutOfTheCore(Suspension s) {
    Orbital o = new Orbital(s);
    double kappa = s.kappa();
    double smoothed =
        integrate(
            r -> kappa * kappa * r * Math.exp(-kappa * r) * o.attraction(r), 0, 45 / kappa, A);
    close(smoothed, o.attraction(0), 1e-10);
  }

  private static double overSpace(DoubleUnaryOperator f, Suspension s) {
    double reach = 45 / s.kappa();
    return integrate(
        r -> 4 * PI * r * r * f.applyAsDouble(r), Math.max(0, A - reach), A + reach, A, 30 * A);
  }
}
