package org.macroion.theory.grid;

import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.macroion.theory.grid.ResponseJob.Input.MACROION_DENSITY;
import static org.macroion.theory.grid.ResponseJob.Input.POTENTIAL;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Backends;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.Cell;
import org.macroion.kernels.DeviceException;
import org.macroion.kernels.Shape;
import org.macroion.theory.Expansion;
import org.macroion.theory.InputException;
import org.macroion.theory.OutOfReachException;
import org.macroion.theory.Suspension;
import org.macroion.theory.Warning;
import org.macroion.theory.grid.ResponseJob.Input;

class ResponseJobTest {
  private static final Cell BOX = Cell.orthorhombic(800, 700, 900);
  private static final Cell SKEWED = new Cell(800, 0, 0, 200, 700, 0, -150, 100, 900);
  private static final Shape SHAPE = new Shape(8, 7, 12);

  private static Suspension state(double salt, Expansion expansion) {
    return new Suspension(100, 500, 0.01, salt, 2, 0.714, expansion);
  }

  /** The linear density, then the nonlinear. */
  private static double[][] run(Backend backend, ResponseJob job, int nodes) {
    double[][] fields = new double[2][nodes];
    job.run(
        backend,
        Cancellation.NEVER,
        (linear, result) -> result.read(0, DoubleBuffer.wrap(fields[linear ? 0 : 1])));
    return fields;
  }

  @ParameterizedTest
  @ValueSource(strings = {"simd", "jtransforms"})
  void planeWavesMatchTheClosedForm(String name) {
    try (Backend backend = Backends.open(name)) {
      for (Expansion expansion : Expansion.values()) {
        for (Input input : Input.values()) {
          for (Cell cell : List.of(BOX, SKEWED)) {
            Suspension s = state(cell.isOrthorhombic() ? 0 : 1e-5, expansion);
            checkWave(backend, s, cell, input, 0.4, 1, 0, 0);
            checkWave(backend, s, cell, input, 0.4, 3, -3, 5);
            checkWave(backend, s, cell, input, 1.1, 2, 1, -3);
            checkWave(backend, s, cell, input, 0, 4, 0, 0);
            checkWave(backend, s, cell, input, 0, 0, 0, 6);
          }
        }
      }
    }
  }

  /** With ρ₀ = n + A cos θ, the varying part of Q is 2(n − m)A cos θ + (A²/2) cos 2θ. */
  private static void checkWave(
      Backend backend, Suspension s, Cell cell, Input input, double phase, int... mode) {
    double[] theta = new double[8 * 7 * 12];
    for (int i = 0; i < theta.length; i++) {
      int[] node = {i / 84, i / 12 % 7, i % 12};
      theta[i] = phase;
      for (int axis = 0; axis < 3; axis++) {
        theta[i] += 2 * PI * mode[axis] * node[axis] / SHAPE.size(axis);
      }
    }
    double k2 = 0;
    for (int c = 0; c < 3; c++) {
      double turns =
          mode[0] * cell.dual(0, c) + mode[1] * cell.dual(1, c) + mode[2] * cell.dual(2, c);
      k2 += 4 * PI * PI * turns * turns;
    }
    double k = Math.sqrt(k2);
    double kappa2 = s.kappa() * s.kappa();
    double once = k2 / (k2 + kappa2);
    double twice = 4 * k2 / (4 * k2 + kappa2);
    double form = (cos(50 * k) + s.kappa() / k * Math.sin(50 * k)) / (1 + 50 * s.kappa());
    double level = input == POTENTIAL ? -3 : s.macroionDensity();
    double mean = input == POTENTIAL ? s.counterionDensity() : 250 * level;
    double wave =
        0.3 * level * (input == POTENTIAL ? -s.microionDensity() * once : 250 * (1 - once) * form);
    double c =
        s.expansion() == Expansion.LINEAR
            ? 0
            : s.counterionDensity() / (2 * Math.pow(s.microionDensity(), 2));
    double m = s.expansion() == Expansion.CONSISTENT ? s.counterionDensity() : 0;
    double[] values = map(theta, t -> level * (1 + 0.3 * cos(t)));
    double[][] fields =
        run(backend, new ResponseJob(s, cell, SHAPE, input, values, Boxes.MEMORY), theta.length);
    DoubleUnaryOperator correction =
        t -> c * wave * (2 * (mean - m) * once * cos(t) + wave / 2 * twice * cos(2 * t));
    double[] linear = map(theta, t -> mean + wave * cos(t));
    double[] total = map(theta, t -> mean + wave * cos(t) + correction.applyAsDouble(t));
    assertThat(MathArrays.distanceInf(fields[0], linear)).isLessThan(1e-12 * mean);
    assertThat(MathArrays.distanceInf(fields[1], total)).isLessThan(1e-12 * mean);
  }

  private static double[] map(double[] values, DoubleUnaryOperator f) {
    return Arrays.stream(values).map(f).toArray();
  }

  @ParameterizedTest
  @CsvSource({"simd, 0", "simd, 3e-6", "jtransforms, 0", "jtransforms, 3e-6"})
  void consistentMissesPoissonBoltzmannByTheCubeOfTheAmplitude(String name, double salt) {
    try (Backend backend = Backends.open(name)) {
      Suspension s = state(salt, Expansion.CONSISTENT);
      double[] strong = errors(backend, s, 0.04);
      double[] weak = errors(backend, s, 0.02);
      assertThat(strong[0] / weak[0]).isCloseTo(4, within(0.1));
      assertThat(strong[1] / weak[1]).isCloseTo(8, within(0.2));
    }
  }

  /** The largest errors of both densities, for a potential that varies along y. */
  private static double[] errors(Backend backend, Suspension s, double amplitude) {
    int n = 33;
    double[] potential = new double[n];
    Arrays.setAll(
        potential, i -> amplitude * (cos(2 * PI * i / n) + 0.5 * cos(4 * PI * i / n + 1)));
    RealVector exact = poissonBoltzmann(s, new ArrayRealVector(potential), 700);
    ResponseJob job =
        new ResponseJob(s, BOX, new Shape(1, n, 1), POTENTIAL, potential, Boxes.MEMORY);
    return Arrays.stream(run(backend, job, n))
        .mapToDouble(field -> exact.getLInfDistance(new ArrayRealVector(field)))
        .toArray();
  }

  /**
   * The net density at fixed ion numbers, n± ∝ e^(∓w), where w − U is the ions' own Coulomb
   * potential. The iteration is preconditioned with linear screening.
   */
  private static RealVector poissonBoltzmann(Suspension s, RealVector external, double length) {
    int n = external.getDimension();
    RealMatrix coulomb = MatrixUtils.createRealMatrix(n, n);
    for (int i = 0; i < n * n; i++) {
      for (int mode = 1; 2 * mode < n; mode++) {
        double weight = 4 * PI * 0.714 * 4 / Math.pow(2 * PI * mode / length, 2);
        int apart = i / n - i % n;
        coulomb.addToEntry(i / n, i % n, 2 * weight * cos(2 * PI * mode * apart / n) / n);
      }
    }
    RealMatrix screening =
        MatrixUtils.createRealIdentityMatrix(n).add(coulomb.scalarMultiply(s.microionDensity()));
    RealMatrix inverse = new LUDecomposition(screening).getSolver().getInverse();
    RealVector w = new ArrayRealVector(n);
    for (int i = 0; i < 40; i++) {
      w = w.add(inverse.operate(external.add(coulomb.operate(netDensity(s, w))).subtract(w)));
    }
    assertThat(external.add(coulomb.operate(netDensity(s, w))).getLInfDistance(w))
        .isLessThan(1e-13);
    return netDensity(s, w);
  }

  private static RealVector netDensity(Suspension s, RealVector w) {
    RealVector plus = w.map(value -> Math.exp(-value));
    RealVector minus = w.map(Math::exp);
    return plus.combine(
        (s.counterionDensity() + s.saltDensity()) * w.getDimension() / plus.getL1Norm(),
        -s.saltDensity() * w.getDimension() / minus.getL1Norm(),
        minus);
  }

  @Test
  void aUniformPotentialLeavesTheMeanDensity() {
    Suspension s = state(1e-2, Expansion.LINEAR);
    double[] values = new double[70 * 64 * 64];
    Arrays.fill(values, 1e6 / 3);
    ResponseJob job =
        new ResponseJob(s, BOX, new Shape(70, 64, 64), POTENTIAL, values, Boxes.MEMORY);
    for (double[] field : run(Boxes.BACKEND, job, values.length)) {
      assertThat(
              Arrays.stream(field)
                  .map(rho -> Math.abs(rho / s.counterionDensity() - 1))
                  .max()
                  .orElseThrow())
          .isLessThan(1e-12);
    }
  }

  @Test
  void aSecondRunDeliversOnlyWhatIsMissingAndWarns() {
    double[] values = IntStream.range(0, 672).mapToDouble(i -> i == 0 ? 50 : 0).toArray();
    ResponseJob job =
        new ResponseJob(state(0, Expansion.LINEAR), BOX, SHAPE, POTENTIAL, values, Boxes.MEMORY);
    List<Boolean> calls = new ArrayList<>();
    ResponseJob.Listener failsOnce =
        (linear, result) -> {
          calls.add(linear);
          if (calls.size() == 2) {
            throw new DeviceException("lost", false);
          }
        };
    assertThatThrownBy(() -> job.run(Boxes.BACKEND, Cancellation.NEVER, failsOnce))
        .isInstanceOf(DeviceException.class);
    assertThat(job.run(Boxes.BACKEND, Cancellation.NEVER, failsOnce))
        .extracting(Warning::code)
        .containsExactly("negative_density");
    assertThat(calls).containsExactly(true, false, false);
  }

  @Test
  void refusesBadGridsAtOnce() {
    Suspension s = state(0, Expansion.PUBLISHED);
    double[] values = new double[672];
    assertThatThrownBy(() -> new ResponseJob(s, BOX, SHAPE, POTENTIAL, values, 1000))
        .isInstanceOf(OutOfReachException.class)
        .hasMessageContaining("use fewer points");
    refused(new double[671], "needs 672 values, but has 671");
    values[84 * 2 + 12 * 3 + 5] = Double.NaN;
    refused(values, "NaN at node (2, 3, 5)");
    assertThatThrownBy(() -> ResponseJob.volumeFraction(100, values)).hasMessageContaining("NaN");
    Arrays.fill(values, -1e-8);
    refused(values, "negative");
    assertThat(ResponseJob.volumeFraction(100, new double[] {0, 12e-8}))
        .isCloseTo(PI / 100, within(1e-16));
  }

  private static void refused(double[] values, String cause) {
    Suspension s = state(0, Expansion.PUBLISHED);
    assertThatThrownBy(() -> new ResponseJob(s, BOX, SHAPE, MACROION_DENSITY, values, Boxes.MEMORY))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
