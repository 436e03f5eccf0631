package org.macroion.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WindowTest {
  static Stream<Window> windows() {
    return IntStream.rangeClosed(Window.NARROWEST, Window.WIDEST)
        .boxed()
        .flatMap(width -> Stream.of(2.5, 2.75, 3.0).map(nodes -> new Window(width, nodes)));
  }

  /** A wave in three dimensions is the product of three, so their relative errors compound. */
  @ParameterizedTest
  @MethodSource("windows")
  void errorBoundsEveryOffsetAndFrequency(Window window) {
    double[] table = window.polynomials();
    double worst = 0;
    for (int mode = 0; mode <= 200; mode++) {
      for (int offset = 0; offset <= 64; offset++) {
        worst =
            Math.max(
                worst,
                waveError(window, table, mode / (200 * window.nodesPerWave()), offset / 64.0));
      }
    }
    // On a coarse grid the bound of a wide window is that of rounding, which this test leaves out.
    boolean rounding = window.nodesPerWave() < 3 && window.width() > 13;
    assertThat(Math.pow(1 + worst, 3) - 1)
        .isBetween(rounding ? 0 : window.error() / 20, window.error());
  }

  @ParameterizedTest
  @MethodSource("windows")
  void longerWavesErrLess(Window window) {
    double[] table = window.polynomials();
    for (int mode = 0; mode <= 40; mode++) {
      double worst = 0;
      for (int offset = 0; offset <= 64; offset++) {
        double frequency = mode / (40 * window.nodesPerWave());
        worst = Math.max(worst, waveError(window, table, frequency, offset / 64.0));
      }
      assertThat(Math.pow(1 + worst, 3) - 1).isLessThan(window.error(mode / 40.0));
    }
  }

  @ParameterizedTest
  @MethodSource("windows")
  void theChoiceMeetsTheError(Window window) {
    Band band = new Band(83, 40, 176);
    Window sparse = Window.forSparsePoints(window.error(), band);
    assertThat(sparse.error()).isLessThanOrEqualTo(window.error());
    assertThat(sparse.shape(band).nodes()).isLessThanOrEqualTo(window.shape(band).nodes());
    Window usual = new Window(window.width());
    assertThat(Window.forError(usual.error())).isEqualTo(usual);
  }

  /** One point has |c(m)| = 1/V. The corner modes, kept here, magnify rounding the most. */
  @ParameterizedTest
  @MethodSource("windows")
  void errorBoundsTheCornersOfTheBand(Window window) {
    Cell cell = Cell.orthorhombic(1, 1, 1);
    double[] at = new Random(window.width()).doubles(3).toArray();
    double[] last = new double[14];
    last[13] = 1;
    try (Backend backend = Backends.open("jtransforms");
        Workspace workspace = backend.open(cell, Cancellation.NEVER)) {
      Spectrum corners = workspace.density(Points.of(cell, at), new Band(13, 13, 13), window);
      workspace.scaleAxes(corners, last, last, last);
      double modulus = Math.sqrt(workspace.meanProduct(corners, BackendFixture.whole(corners)) / 8);
      assertThat(Math.abs(modulus - 1)).isLessThan(window.error());
    }
  }

  private static double waveError(Window window, double[] table, double frequency, double s) {
    double re = 0;
    double im = 0;
    for (int node = 0; node < window.width(); node++) {
      double weight = 0;
      for (int power = window.terms() - 1; power >= 0; power--) {
        weight = weight * (2 * s - 1) + table[power * window.width() + node];
      }
      double phase = 2 * Math.PI * frequency * (s + node - window.width() / 2.0);
      re += weight * Math.cos(phase);
      im += weight * Math.sin(phase);
    }
    return Math.hypot(re / window.transform(frequency) - 1, im / window.transform(frequency));
  }
}
