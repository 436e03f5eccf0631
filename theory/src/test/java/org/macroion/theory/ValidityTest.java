package org.macroion.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidityTest {
  private static Suspension water(double valence, double salt, int z) {
    return new Suspension(100, valence, 0.01, salt, z, 0.714, Expansion.PUBLISHED);
  }

  private static List<String> codes(List<Warning> warnings) {
    return warnings.stream().map(Warning::code).toList();
  }

  @Test
  void warnsOnlyOutsideTheRange() {
    assertThat(Validity.of(water(400, 1e-6, 1))).isEmpty();
    assertThat(codes(Validity.of(water(2000, 0, 1))))
        .contains("charge_above_renormalisation_limit");
    assertThat(codes(Validity.of(water(20000, 0, 1)))).contains("correction_exceeds_linear");
    assertThat(codes(Validity.of(water(100, 0.01, 3)))).containsExactly("strong_coupling");
    assertThat(Validity.ofCoions(water(50, 1e-5, 1))).isEmpty();
    assertThat(codes(Validity.ofCoions(water(400, 1e-5, 1))))
        .containsExactly("ion_densities_overshoot");
    assertThat(Validity.ofDensity(0)).isEmpty();
    assertThat(codes(Validity.ofDensity(-1e-9))).containsExactly("negative_density");
    double[] r = {100, 200};
    assertThat(Validity.ofPair(r, new double[] {2, 1}, new double[] {-1, -1})).isEmpty();
    assertThat(Validity.ofPair(r, new double[] {2, 1}, new double[] {-1, -1.1}).get(0).message())
        .contains("200 nm");
  }

  @ParameterizedTest
  @CsvSource({
    "-100, 500, 0.01, 0, diameter_nm",
    "100, NaN, 0.01, 0, valence",
    "100, 500, 0.75, 0, volume_fraction",
    "100, 500, 0, 0, volume_fraction",
    "100, 500, NaN, 1e-6, volume_fraction",
    "100, 500, 0.01, -1, salt_molar"
  })
  void namesTheBadField(double diameter, double valence, double eta, double salt, String field) {
    assertThatThrownBy(() -> new Suspension(diameter, valence, eta, salt, 1, 1, Expansion.LINEAR))
        .isInstanceOfSatisfying(InputException.class, e -> assertThat(e.field()).isEqualTo(field));
  }

  @Test
  void waterHasItsKnownBjerrumLength() {
    assertThat(Suspension.bjerrumLength(298.15, 78.5)).isCloseTo(0.714, within(5e-4));
  }

  @Test
  void linearResponseHasNoCorrections() {
    Suspension s = water(700, 1e-6, 1).withExpansion(Expansion.LINEAR);
    assertThat(new PairPotential(s).correction(120)).isZero();
    assertThat(new TripletPotential(s).energy(120, 120, 120)).isZero();
    assertThat(new VolumeEnergy(s).correction()).isZero();
    assertThat(new DensityProfile(s).total(60)).isEqualTo(new DensityProfile(s).linear(60));
  }
}
