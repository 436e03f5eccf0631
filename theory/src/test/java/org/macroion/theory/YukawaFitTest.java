package org.macroion.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class YukawaFitTest {
  private static final Suspension STATE =
      new Suspension(100, 700, 0.01, 1e-6, 1, 0.714, Expansion.PUBLISHED);
  private static final double[] R = IntStream.range(0, 41).mapToDouble(i -> 500 - 10 * i).toArray();

  @Property(tries = 50, seed = "4")
  void recoversDlvo(
      @ForAll @IntRange(min = 1, max = 10_000) int valence,
      @ForAll @IntRange(min = -9, max = -1) int logSalt) {
    Suspension s =
        new Suspension(100, valence, 0.01, Math.pow(10, logSalt), 2, 0.3, Expansion.LINEAR);
    double[] r = Arrays.copyOfRange(R, 10, R.length);
    YukawaFit fit = YukawaFit.of(s, r, Arrays.stream(r).map(new PairPotential(s)::total).toArray());
    assertThat(fit.valence() / valence).isCloseTo(1, within(1e-10));
    assertThat(fit.kappa() / s.kappa()).isCloseTo(1, within(1e-10));
    assertThat(fit.residual()).isLessThan(1e-11);
  }

  @Test
  void noNeighbouringFitIsBetter() {
    double[] energy = Arrays.stream(R).map(new PairPotential(STATE)::total).toArray();
    YukawaFit fit = YukawaFit.of(STATE, R, energy);
    assertThat(residual(fit.valence(), fit.kappa(), energy))
        .isCloseTo(fit.residual(), within(1e-12));
    for (int i = 0; i < 36; i++) {
      double valence = fit.valence() * (1 + 1e-5 * Math.cos(i));
      double kappa = fit.kappa() * (1 + 1e-5 * Math.sin(i));
      assertThat(residual(valence, kappa, energy)).isGreaterThan(fit.residual());
    }
  }

  private static double residual(double valence, double kappa, double[] energy) {
    double strength = 0.714 * Math.pow(valence / (1 + 50 * kappa), 2);
    return Math.sqrt(
        IntStream.range(0, R.length)
            .mapToDouble(i -> strength * Math.exp(-kappa * (R[i] - 100)) / R[i] / energy[i] - 1)
            .map(deviation -> deviation * deviation)
            .average()
            .orElseThrow());
  }

  @Test
  void refusesWhatNoYukawaFits() {
    refused(new double[] {100, 200}, new double[] {1, -1}, "changes sign");
    refused(new double[] {100, 200}, new double[] {1, Double.NaN}, "NaN kT at 200 nm");
    refused(new double[] {100, 200}, new double[] {1, 2}, "faster than 1/r");
    refused(new double[] {100, 100}, new double[] {1, 1}, "two different distances");
    refused(new double[] {100, 200}, new double[] {1}, "1 energies");
    refused(new double[] {50, 200}, new double[] {2, 1}, "at least the diameter");
  }

  private static void refused(double[] r, double[] energy, String cause) {
    assertThatThrownBy(() -> YukawaFit.of(STATE, r, energy))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
