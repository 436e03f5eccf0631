package org.macroion.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "70", "70nm", "70 NM", "0.07um", "0.07µm", "0.07μm", "700A", "700Å", "7e-8m", "7D1"
      })
  void lengthsAreExact(String text) {
    assertThat(Units.nanometres(text)).isEqualTo(70);
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "0.0M,0",
    "5uM,5e-6",
    "5 µM,5e-6",
    "0.1mM,1e-4",
    "2nM,2e-9",
    "1e-3 mol/l,1e-3"
  })
  void concentrationsAreExact(String text, double molar) {
    assertThat(Units.molar(text)).isEqualTo(molar);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NaN", "Infinity", "1e999", "0x10", "1f", "1,5", "5uM", "nm"})
  void refusesWhatIsNoLength(String text) {
    assertThatThrownBy(() -> Units.nanometres(text)).isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "5um", "5mm"})
  void saltNeedsItsUnit(String text) {
    assertThatThrownBy(() -> Units.molar(text)).hasMessageContaining("needs a unit");
  }

  @Property(seed = "1", tries = 200)
  void printedNumbersReadBack(@ForAll double value) {
    assertThat(Units.number(Double.toString(value))).isEqualTo(value);
  }
}
