package org.macroion.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the paper says in words and figures, held to the digits given. */
class PaperStatementsTest {
  private static final Suspension THREE_IN_A_BOX =
      state(106, 1000, 3 * Math.PI / 6 * Math.pow(0.106, 3), 0);

  private static Suspension state(double diameter, double valence, double eta, double salt) {
    return new Suspension(diameter, valence, eta, salt, 1, 0.714, Expansion.PUBLISHED);
  }

  @Test
  void theCounterionsAreWeaklyCoupled() {
    assertThat(state(100, 500, 0.01, 0).coupling()).isCloseTo(0.0245, within(5e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "100, 400, 0.01, 1e-6, 0.757",
    "100, 700, 0.01, 1e-6, 0.423",
    "652, 5000, 0.0352, 0.2e-6, 0.393"
  })
  void thePairPotentialsAreWeakenedButRepulsive(
      double diameter, double valence, double eta, double salt, double share) {
    PairPotential pair = new PairPotential(state(diameter, valence, eta, salt));
    assertThat(pair.total(diameter) / pair.linear(diameter)).isCloseTo(share, within(5e-4));
    for (int i = 100; i <= 3000; i++) {
      assertThat(pair.total(diameter * i / 100)).isPositive();
      assertThat(pair.force(diameter * i / 100)).isPositive();
    }
  }

  @Test
  void threeMacroionsAttractBeyondTwoDiameters() {
    assertThat(pairForce(2)).isCloseTo(4.64, within(5e-3));
    assertThat(tripletForce(2)).isCloseTo(-4.63, within(5e-3));
    assertThat(pairForce(1.95) + tripletForce(1.95)).isPositive();
    assertThat(pairForce(2.05) + tripletForce(2.05)).isNegative();
  }

  /** Outwards, on one corner of an equilateral triangle whose side is given in diameters. */
  private static double pairForce(double side) {
    return Math.sqrt(3) * new PairPotential(THREE_IN_A_BOX).force(106 * side);
  }

  private static double tripletForce(double side) {
    TripletPotential triplet = new TripletPotential(THREE_IN_A_BOX);
    double near = 106 * side - 0.05;
    double far = 106 * side + 0.05;
    return (triplet.energy(near, near, near) - triplet.energy(far, far, far)) / 0.1 / Math.sqrt(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"PUBLISHED", "CONSISTENT"})
  void theCorrectionsVanishOnDilutionAtFixedSalt(Expansion expansion) {
    double[] dilute = corrections(1e-7, expansion);
    double[] tenth = corrections(1e-8, expansion);
    for (int i = 0; i < dilute.length; i++) {
      assertThat(tenth[i] / dilute[i]).isCloseTo(0.1, within(1e-4));
    }
    assertThat(corrections(0, expansion)).containsOnly(new double[] {0}, within(0.0));
  }

  private static double[] corrections(double eta, Expansion expansion) {
    Suspension s = state(100, 500, eta, 1e-5).withExpansion(expansion);
    DensityProfile profile = new DensityProfile(s);
    return new double[] {
      new PairPotential(s).correction(150),
      new TripletPotential(s).energy(150, 150, 150),
      new VolumeEnergy(s).correction(),
      profile.total(60) - profile.linear(60)
    };
  }
}
