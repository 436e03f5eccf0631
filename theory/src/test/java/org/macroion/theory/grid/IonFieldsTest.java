package org.macroion.theory.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Shape;
import org.macroion.theory.Expansion;
import org.macroion.theory.Suspension;
import org.macroion.theory.grid.Boxes.Values;

/** The counterions, the co-ions and the electrostatic potential. */
class IonFieldsTest {
  private static final Cell CELL = Cell.orthorhombic(330, 280, 410);
  private static final double[] POSITIONS = Boxes.fluid(CELL, 3, 110, 1);
  private static final Configuration FLUID = new Configuration(CELL, POSITIONS);
  private static final Shape SHAPE = new Shape(99, 84, 123);

  private static Suspension divalent(double valence, double salt, Expansion expansion) {
    return new Suspension(100, valence, FLUID.volumeFraction(100), salt, 2, 0.714, expansion);
  }

  private static double mean(Values field) {
    return Arrays.stream(field.values()).average().orElseThrow();
  }

  /** Nodes sample the jump at each surface, which limits their sum to about 1e-3. */
  @ParameterizedTest
  @EnumSource(Expansion.class)
  void eachKindSumsToItsNumberAndTheirDifferenceIsTheDensity(Expansion expansion) {
    Suspension s = divalent(200, 5e-6, expansion);
    Map<Field, Values> got =
        Boxes.run(s, FLUID, SHAPE, 1e-5, Field.DENSITY, Field.COUNTERIONS, Field.COIONS);
    double salt = s.saltDensity() * CELL.volume() * (1 - s.volumeFraction());
    assertThat(mean(got.get(Field.COIONS)) * CELL.volume()).isCloseTo(salt, within(1e-3 * salt));
    assertThat(mean(got.get(Field.COUNTERIONS)) * CELL.volume())
        .isCloseTo(salt + 300, within(1e-3 * (salt + 300)));
    double[] plus = got.get(Field.COUNTERIONS).values();
    double[] minus = got.get(Field.COIONS).values();
    double[] net = new double[plus.length];
    Arrays.setAll(net, i -> Math.abs(plus[i] - minus[i] - got.get(Field.DENSITY).values()[i]));
    assertThat(Arrays.stream(net).max().orElseThrow())
        .isLessThan(1e-4 * got.get(Field.DENSITY).largest());
  }

  /** ∇²φ = −4πλz ρ away from the surfaces, on which the macroions' charge sits. */
  @ParameterizedTest
  @EnumSource(Expansion.class)
  void thePotentialSolvesPoissonsEquationWithZeroMean(Expansion expansion) {
    Map<Field, Values> got =
        Boxes.run(
            divalent(200, 5e-6, expansion), FLUID, SHAPE, 1e-7, Field.DENSITY, Field.POTENTIAL);
    double[] phi = got.get(Field.POTENTIAL).values();
    assertThat(mean(got.get(Field.POTENTIAL)))
        .isCloseTo(0, within(1e-4 * got.get(Field.POTENTIAL).largest()));
    int[] strides = {84 * 123, 123, 1};
    int checked = 0;
    for (int i = 3 * strides[0]; i < phi.length - 3 * strides[0]; i += 997) {
      double[] node = Boxes.node(CELL, SHAPE, i);
      boolean inner = node[1] > 10 && node[1] < 270 && node[2] > 10 && node[2] < 400;
      if (inner && DirectSums.near(CELL, POSITIONS, node, 80).isEmpty()) {
        double laplacian = -90 * phi[i];
        for (int d : strides) {
          laplacian += 16 * (phi[i + d] + phi[i - d]) - phi[i + 2 * d] - phi[i - 2 * d];
        }
        double source = -4 * Math.PI * 0.714 * 2 * got.get(Field.DENSITY).values()[i];
        assertThat(laplacian / (12 * 100.0 / 9)).isCloseTo(source, within(2e-3 * Math.abs(source)));
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(300);
  }

  @Test
  void thePotentialIsContinuousAtTheSurfaces() {
    Shape line = new Shape(1, 1, 4100);
    Configuration pair = new Configuration(CELL, new double[] {0, 0, 100.03, 0, 0, 215.03});
    Suspension s = divalent(200, 5e-6, Expansion.PUBLISHED);
    Values phi = Boxes.run(s, pair, line, 1e-5, Field.POTENTIAL).get(Field.POTENTIAL);
    // The field at a surface is about Zλ/a², and nodes are 0.1 nm apart.
    for (int i = 1; i < 4100; i++) {
      assertThat(phi.values()[i]).isCloseTo(phi.values()[i - 1], within(0.15 * 200 * 0.714 / 2500));
    }
    assertThat(phi.values()[1000]).isNegative();
  }

  /**
   * In a weak potential the co-ions follow Boltzmann's law, up to the third order and η n_c/n_μ.
   */
  @Test
  void coionsFollowThePotential() {
    Shape shape = new Shape(9, 8, 11);
    Map<Field, Values> got =
        Boxes.run(
            divalent(10, 3e-5, Expansion.CONSISTENT),
            FLUID,
            shape,
            1e-7,
            Field.COIONS,
            Field.POTENTIAL);
    double[] clearances = Boxes.clearances(CELL, POSITIONS, shape);
    double[] ratios = new double[clearances.length];
    Arrays.setAll(
        ratios,
        i ->
            clearances[i] < 70
                ? Double.NaN
                : got.get(Field.COIONS).values()[i]
                    / Math.exp(2 * got.get(Field.POTENTIAL).values()[i]));
    var spread = Arrays.stream(ratios).filter(Double::isFinite).summaryStatistics();
    double u = 2 * got.get(Field.POTENTIAL).largest();
    assertThat(spread.getMax() / spread.getMin() - 1).isLessThan(0.05 * u * u);
  }

  @Test
  void withoutSaltThereAreNoCoions() {
    Suspension s = divalent(200, 0, Expansion.PUBLISHED);
    assertThat(
            Boxes.run(s, FLUID, new Shape(3, 4, 5), 1e-4, Field.COIONS).get(Field.COIONS).values())
        .containsOnly(0);
  }
}
