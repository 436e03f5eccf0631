package org.macroion.theory.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpecialTest {
  /** The values are mpmath's, at 30 digits, on both sides of each change of method. */
  @ParameterizedTest
  @CsvSource({
    "1e-6, 13.238309131365003, 13.931456005075459",
    "0.003, 5.2506534328800735, 5.9428920472499819",
    "0.4, 1.0478280084560064, 1.662682089124301",
    "0.999, 0.59675131336868582, 1.1449550968457309",
    "1.001, 0.59594400762544768, 1.1439717155411274",
    "1.499, 0.44847519236730873, 0.95849513861421681",
    "1.501, 0.44803837225037247, 0.95792522684125661",
    "2.4, 0.31350201260674686, 0.77401814081282641",
    "9, 0.10086195558064093, 0.41229554923141807",
    "70, 0.014087227000326812, 0.1495343101334361",
    "3000, 0.00033322229622232082, 0.022881327571932437",
  })
  void holdsFourteenDigits(double x, double scaledE1, double scaledK0) {
    assertThat(Special.scaledE1(x)).isCloseTo(scaledE1, within(1e-14 * scaledE1));
    assertThat(Special.scaledK0(x)).isCloseTo(scaledK0, within(1e-14 * scaledK0));
  }
}
