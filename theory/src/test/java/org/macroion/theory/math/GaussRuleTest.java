package org.macroion.theory.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GaussRuleTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 16, 33, 100})
  void integratesEveryPowerBelowTwiceItsSize(int size) {
    for (int n = 0; n < 2 * size; n++) {
      int power = n;
      assertThat(GaussRule.of(size).integrate(x -> Math.pow(x, power), 0, 1))
          .isCloseTo(1.0 / (power + 1), withinPercentage(1e-11));
    }
  }
}
