package org.macroion.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.macroion.theory.math.AdaptiveQuadrature;

class MeanDensityTest {
  private static Suspension state(double salt) {
    return new Suspension(100, 500, 0.05, salt, 2, 0.714, Expansion.PUBLISHED);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-4, 1})
  void idealNeighboursAddTheirMeanCharge(double salt) {
    Suspension s = state(salt);
    MeanDensity mean = new MeanDensity(s, new double[] {0}, new double[] {1});
    for (double r : new double[] {0, 1e-9, 20, 49.9, 50, 51, 130, 1e4}) {
      double expected = new Orbital(s).density(r) + 250 * s.macroionDensity();
      assertThat(mean.at(r) / expected).isCloseTo(1, within(1e-10));
    }
  }

  /** g is 0 up to 100 nm, falls from 3 to 0.5 at 200 nm, and is 1 beyond. */
  @ParameterizedTest
  @ValueSource(doubles = {10, 50, 120, 260})
  void matchesQuadratureRoundTheFieldPoint(double r) {
    Suspension s = state(1e-6);
    Orbital orbital = new Orbital(s);
    double[] kinks = {Math.abs(r - 100), Math.abs(r - 200), r + 100, r + 200};
    double neighbours =
        AdaptiveQuadrature.integrate(
            t ->
                2
                    * Math.PI
                    * t
                    / r
                    * orbital.density(t)
                    * (moment(r + t) - moment(Math.abs(r - t))),
            50,
            50 + 40 / s.kappa(),
            1e-13,
            0,
            kinks);
    double mean = new MeanDensity(s, new double[] {100, 200}, new double[] {3, 0.5}).at(r);
    assertThat((mean - orbital.density(r)) / s.macroionDensity() / neighbours)
        .isCloseTo(1, within(1e-11));
  }

  /** ∫ s g(s) ds, up to a constant. */
  private static double moment(double s) {
    double ramp = Math.max(100, Math.min(200, s));
    return ramp * ramp * (5.5 / 2 - 0.025 * ramp / 3) + Math.pow(Math.max(200, s), 2) / 2;
  }

  @Test
  void refusesABadTable() {
    double[][][] tables = {
      {{}, {}}, {{1, 2}, {1}}, {{2, 2}, {1, 1}}, {{-1}, {1}}, {{1}, {-1}}, {{1}, {Double.NaN}}
    };
    for (double[][] table : tables) {
      assertThatThrownBy(() -> new MeanDensity(state(0), table[0], table[1]))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("g(r)");
    }
  }
}
