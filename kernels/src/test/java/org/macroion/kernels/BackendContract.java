package org.macroion.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.macroion.kernels.DirectSums.Wave;
import org.macroion.kernels.Workspace.Convolution;
import org.macroion.kernels.Workspace.Term;

/** What every back end must do. A back end's test extends this class and says how to open it. */
abstract class BackendContract extends ChainContract {

  /** Every radix on every axis, primes, single nodes, and full and partial tiles. */
  static Stream<Shape> shapes() {
    return Stream.of(
        new Shape(1, 1, 1),
        new Shape(2, 2, 2),
        new Shape(8, 6, 10),
        new Shape(7, 11, 5),
        new Shape(3, 4, 37),
        new Shape(2, 18, 16),
        new Shape(1, 3, 128),
        new Shape(120, 1, 3),
        new Shape(3, 75, 2),
        new Shape(14, 34, 1));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void transformsMatchTheDirectDft(Shape shape) {
    double[] values = noise(shape);
    Grid grid = upload(shape, values);
    Band third = new Band(shape.nx() / 3, shape.ny() / 3, shape.nz() / 3);
    for (Band band : List.of(Band.resolvedBy(shape), third, new Band(0, 0, 0))) {
      List<Wave> waves = DirectSums.dft(values, shape, band);
      Spectrum spectrum = workspace.forward(grid, band);
      for (Shape out : List.of(shape, SMALL, new Shape(2, 1, 4), new Shape(1, 4, 33))) {
        assertValues(workspace.inverse(spectrum, out), DirectSums.synthesise(waves, out), ROUNDING);
      }
      double power = waves.stream().mapToDouble(w -> w.re() * w.re() + w.im() * w.im()).sum();
      assertThat(workspace.meanProduct(spectrum, whole(spectrum)))
          .isCloseTo(power, within(ROUNDING));
    }
    assertValues(grid, values, 0);
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void addInverseKeepsWhatWasThere(Shape shape) {
    double[] values = noise(SMALL);
    double[] before = noise(shape);
    before[0] = Double.NaN;
    Grid target = upload(shape, before);
    workspace.addInverse(workspace.forward(upload(SMALL, values), Band.resolvedBy(SMALL)), target);
    double[] expected =
        DirectSums.synthesise(DirectSums.dft(values, SMALL, Band.resolvedBy(SMALL)), shape);
    Arrays.setAll(expected, i -> expected[i] + before[i]);
    assertValues(target, expected, ROUNDING);
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void convolutionMatchesTheDirectDft(Shape shape) {
    moveTo(BOX);
    checkConvolution(shape, 90);
    checkConvolution(shape, 11);
  }

  private void checkConvolution(Shape shape, double reach) {
    double[] values = noise(shape);
    Grid grid = upload(shape, values);
    try (Convolution convolution = workspace.convolution(shape, table(reach))) {
      convolution.apply(grid);
      convolution.apply(grid);
    }
    // On the nodes the modes −n/2 and n/2 are one and the same.
    List<Wave> waves =
        DirectSums.dft(values, shape, Band.resolvedBy(shape)).stream()
            .filter(w -> -2 * w.x() < shape.nx() && -2 * w.y() < shape.ny())
            .filter(w -> -2 * w.z() < shape.nz())
            .map(w -> w.times(Math.pow(cubic(reach).applyAsDouble(w.waveNumber(BOX)), 2)))
            .toList();
    assertValues(grid, DirectSums.synthesise(waves, shape), ROUNDING);
  }

  /** Large enough to be shared among threads, and to run in compiled code. */
  @Test
  void aLargeTransformFindsItsWave() {
    Shape shape = new Shape(64, 90, 80);
    List<Wave> wave = List.of(new Wave(-17, 29, 5, 0.6, 0.8));
    Grid grid = upload(shape, DirectSums.synthesise(wave, shape));
    Shape out = new Shape(48, 61, 96);
    Grid result = workspace.inverse(workspace.forward(grid, new Band(21, 29, 26)), out);
    assertValues(result, DirectSums.synthesise(wave, out), ROUNDING);
  }

  @Test
  void combineSumsFilteredTermsOfDifferentBands() {
    Shape shape = new Shape(7, 19, 6);
    List<Term> terms = new ArrayList<>();
    List<Wave> waves = new ArrayList<>();
    for (Band band : List.of(new Band(3, 2, 3), new Band(1, 9, 2))) {
      double reach = 2.5 * band.y() + 1;
      double[] values = noise(shape);
      terms.add(new Term(workspace.forward(upload(shape, values), band), table(reach)));
      waves.addAll(
          DirectSums.filter(
              DirectSums.dft(values, shape, band),
              w -> cubic(reach).applyAsDouble(w.waveNumber(SKEWED))));
    }
    Spectrum sum = workspace.combine(terms);
    // The first table ends before m₀ = 3.
    assertThat(sum.band()).isEqualTo(new Band(2, 9, 3, terms.get(1).factor().reach()));
    assertValues(workspace.inverse(sum, shape), DirectSums.synthesise(waves, shape), ROUNDING);
  }

  @Test
  void scaleAxesMultipliesEachMode() {
    Shape shape = new Shape(4, 21, 5);
    double[] values = noise(shape);
    double[] x = random.doubles(3).toArray();
    double[] y = random.doubles(11).toArray();
    double[] z = random.doubles(3).toArray();
    Spectrum spectrum = workspace.forward(upload(shape, values), Band.resolvedBy(shape));
    workspace.scaleAxes(spectrum, x, y, z);
    List<Wave> waves =
        DirectSums.filter(
            DirectSums.dft(values, shape, Band.resolvedBy(shape)),
            w -> x[Math.abs(w.x())] * y[Math.abs(w.y())] * z[Math.abs(w.z())]);
    assertValues(workspace.inverse(spectrum, shape), DirectSums.synthesise(waves, shape), ROUNDING);
  }

  @Test
  void meanProductObeysParseval() {
    Shape shape = new Shape(5, 19, 3);
    double[] a = noise(shape);
    double[] b = noise(shape);
    double mean = IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum() / a.length;
    Spectrum first = workspace.forward(upload(shape, a), Band.resolvedBy(shape));
    Spectrum second = workspace.forward(upload(shape, b), Band.resolvedBy(shape));
    assertThat(workspace.meanProduct(first, whole(second))).isCloseTo(mean, within(ROUNDING));
  }

  @Test
  void pointwiseOperationsReachEveryNode() {
    Shape shape = new Shape(41, 43, 47);
    double[] a = noise(shape);
    double[] b = noise(shape);
    Grid grid = upload(shape, a);
    Grid other = upload(shape, b);
    workspace.multiply(grid, 2, -3, other);
    workspace.add(grid, 0.5, other);
    workspace.multiply(grid, 0, 1, grid);
    Arrays.setAll(a, i -> Math.pow(a[i] * (2 - 3 * b[i]) + 0.5 * b[i], 2));
    assertValues(grid, a, ROUNDING);
    workspace.upload(DoubleBuffer.wrap(new double[] {-4, Double.NaN, 3}), other, b.length - 3L);
    assertThat(workspace.range(other)).isEqualTo(new Range(-4, 3));
    assertThat(workspace.range(upload(new Shape(1, 1, 1), Double.NaN)))
        .isEqualTo(new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY));
  }

  @Test
  void chunksAdvanceTheirBuffers() {
    Grid grid = workspace.allocate(SMALL);
    DoubleBuffer in = DoubleBuffer.wrap(new double[] {9, 1, 2}).position(1);
    workspace.upload(in, grid, 5);
    DoubleBuffer out = DoubleBuffer.allocate(5).position(1);
    workspace.download(grid, 4, out);
    assertThat(out.array()).containsExactly(0, 0, 1, 2, 0);
    assertThat(in.remaining() + out.remaining()).isZero();
  }

  /** Holds each step, and so holds far more digits than the window's own error would show. */
  @ParameterizedTest
  @CsvSource({"0, 0, 1, 16, 3", "6, 1, 3, 7, 3", "9, 4, 1, 12, 2.55", "1, 2, 14, 9, 2.7"})
  void pointsGoThroughTheirWindow(int x, int y, int z, int width, double nodesPerWave) {
    Band band = new Band(x, y, z);
    Window window = new Window(width, nodesPerWave);
    Shape shape = window.shape(band);
    Points points = scatter(5);
    double[] values = noise(shape);
    Spectrum spectrum = workspace.forward(upload(shape, values), band);
    double[] gathered = workspace.evaluate(whole(spectrum), points, window);
    double[] sharpened = DirectSums.synthesise(deconvolved(values, shape, band, window, 1), shape);
    double[] spread = new double[values.length];
    // The error of the window's polynomials, well below that of the window.
    double tolerance = window.error() / 10;
    for (int p = 0; p < points.count(); p++) {
      double[] at = DirectSums.position(points, p);
      double[] weights = DirectSums.sample(shape, n -> DirectSums.window(window, shape, at, n));
      double sum = 0;
      for (int i = 0; i < values.length; i++) {
        spread[i] += points.weight(p) * weights[i];
        sum += sharpened[i] * weights[i];
      }
      assertThat(gathered[4 * p]).isCloseTo(sum, within(tolerance));
    }
    List<Wave> waves = deconvolved(spread, shape, band, window, values.length / SKEWED.volume());
    Grid density = workspace.inverse(workspace.density(points, band, window), SMALL);
    assertValues(density, DirectSums.synthesise(waves, SMALL), tolerance);
  }

  private static List<Wave> deconvolved(
      double[] values, Shape shape, Band band, Window window, double scale) {
    return DirectSums.filter(
        DirectSums.dft(values, shape, band),
        w ->
            scale
                / window.transform((double) w.x() / shape.nx())
                / window.transform((double) w.y() / shape.ny())
                / window.transform((double) w.z() / shape.nz()));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 0, 4",
    "1, 0, 2, 9",
    "3, 9, 5, 5",
    "5, 3, 7, 12",
    "3, 3, 3, 16",
    "17, 1, 2, 8"
  })
  void nufftMatchesDirectSums(int x, int y, int z, int width) {
    Band band = new Band(x, y, z);
    Window window = new Window(width);
    Points sources = scatter(1);
    List<Wave> waves =
        DirectSums.analyse(
            List.of(DirectSums.position(sources, 0)),
            new double[] {sources.weight(0)},
            1 / SKEWED.volume(),
            band);
    double error = window.error() * waves.size() * Math.abs(sources.weight(0)) / SKEWED.volume();
    Spectrum density = workspace.density(sources, band, window);
    assertValues(workspace.inverse(density, SMALL), DirectSums.synthesise(waves, SMALL), error);

    Points probes = scatter(150);
    double[] found = workspace.evaluate(whole(density), probes, window);
    double gridWaveNumber = 2 * Math.PI * (3 * Math.max(x, Math.max(y, z)) + 3) / SKEWED.height(1);
    for (int p = 0; p < probes.count(); p++) {
      double[] at = DirectSums.position(probes, p);
      assertThat(found[4 * p]).isCloseTo(DirectSums.value(waves, at), within(2 * error));
      for (int c = 0; c < 3; c++) {
        double slope = DirectSums.value(DirectSums.derivative(waves, SKEWED, c), at);
        assertThat(found[4 * p + 1 + c]).isCloseTo(slope, within(2 * error * gridWaveNumber));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"9, 7, 8, 0.9", "5, 4, 3, 6.1", "1, 1, 1, 3.3"})
  void addRadialSumsOverAllImages(int nx, int ny, int nz, double reach) {
    Shape shape = new Shape(nx, ny, nz);
    Points points = scatter(4);
    Grid grid = upload(shape, DirectSums.sample(shape, node -> node[0]));
    workspace.addRadial(grid, points, table(reach));
    double[] expected =
        DirectSums.sample(shape, n -> n[0] + DirectSums.radial(SKEWED, points, cubic(reach), n));
    assertValues(grid, expected, ROUNDING);
  }

  @Test
  void addRadialMarksOnlyTheNodesInsideACore() {
    moveTo(Cell.orthorhombic(8, 8, 8));
    Grid grid = workspace.allocate(new Shape(8, 8, 8));
    RadialTable core = RadialTable.of(r -> r < 2 ? Double.NaN : 1, 1, 3);
    workspace.addRadial(grid, Points.of(workspace.cell(), new double[3]), core);
    // 27 lattice points have r < 2. The six at exactly 2 are outside.
    assertThat(Arrays.stream(download(grid)).filter(Double::isNaN).count()).isEqualTo(27);
  }

  @Test
  void noPointsGiveNothing() {
    Spectrum none = workspace.density(scatter(0), new Band(2, 1, 3), new Window(6));
    Grid grid = workspace.inverse(none, SMALL);
    workspace.addRadial(grid, scatter(0), table(1));
    assertThat(download(grid)).containsOnly(0);
    assertThat(workspace.evaluate(whole(none), scatter(0), new Window(6))).isEmpty();
  }

  @Test
  void cancellationStopsTheJobButNotTheBackend() {
    Grid grid = upload(SMALL, noise(SMALL));
    patience.set(3);
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 4; i++) {
                workspace.forward(grid, Band.resolvedBy(SMALL));
              }
            })
        .isInstanceOf(CancellationException.class);
    moveTo(BOX);
    Spectrum mean = workspace.forward(upload(new Shape(2, 1, 1), 1, 5), new Band(0, 0, 0));
    assertThat(workspace.meanProduct(mean, whole(mean))).isCloseTo(9, within(ROUNDING));
  }

  @Test
  void misuseIsRefused() {
    Grid grid = workspace.allocate(SMALL);
    Grid other = workspace.allocate(new Shape(7, 5, 6));
    assertThatIllegalArgumentException().isThrownBy(() -> workspace.add(grid, 1, other));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> workspace.forward(grid, new Band(3, 3, 3)));
    assertThatIllegalArgumentException().isThrownBy(() -> workspace.combine(List.of()));
    assertThatIllegalArgumentException().isThrownBy(() -> workspace.convolution(SMALL, table(1)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> workspace.allocate(new Shape(2048, 2048, 1024)));
    assertThatThrownBy(() -> workspace.upload(DoubleBuffer.allocate(1), grid, 1L << 32))
        .isInstanceOf(IndexOutOfBoundsException.class);
    grid.close();
    grid.close();
    assertThatIllegalStateException().isThrownBy(() -> workspace.range(grid));
    workspace.close();
    assertThatIllegalStateException().isThrownBy(() -> workspace.range(other));
  }
}
