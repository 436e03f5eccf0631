package org.macroion.kernels.cpu;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.macroion.kernels.Band;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Points;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Range;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Window;
import org.macroion.kernels.Workspace;
import org.macroion.kernels.support.Arguments;
import org.macroion.kernels.support.Metric;

/** One job on a CPU back end: checks arguments, owns the arrays and shares out the loops. */
final class CpuWorkspace implements Workspace {
  private static final int NODES_PER_PIECE = 1 << 16;

  private final Set<Storage> open = new HashSet<>();
  private final Cell cell;
  private final Workers workers;
  private final Recycler recycler;
  private final SharedSpectra shared;
  private boolean closed;
  private final GridFft fft;

  CpuWorkspace(
      Cell cell, FftEngine engine, Recycler recycler, SharedSpectra shared, Workers workers) {
    this.shared = shared;
    shared.jobStarted();
    this.recycler = recycler;
    this.cell = cell;
    this.workers = workers;
    fft = new GridFft(engine, recycler, workers);
  }

  @Override
  public Cell cell() {
    return cell;
  }

  @Override
  public CpuGrid allocate(Shape shape) {
    workers.cancellation().check();
    return new CpuGrid(
        open, recycler, recycler.zeros(Arguments.checkedNodes(shape), workers), shape);
  }

  @Override
  public void upload(DoubleBuffer values, Grid grid, long firstNode) {
    double[] nodes = own(grid).values();
    Objects.checkFromIndexSize(firstNode, values.remaining(), nodes.length);
    values.get(nodes, (int) firstNode, values.remaining());
  }

  @Override
  public void download(Grid grid, long firstNode, DoubleBuffer values) {
    double[] nodes = own(grid).values();
    Objects.checkFromIndexSize(firstNode, values.remaining(), nodes.length);
    values.put(nodes, (int) firstNode, values.remaining());
  }

  @Override
  public Spectrum forward(Grid grid, Band band) {
    Arguments.requireResolved(band, grid.shape());
    CpuSpectrum spectrum = zeros(band);
    fft.forward(own(grid), spectrum);
    return spectrum;
  }

  @Override
  public Grid inverse(Spectrum spectrum, Shape shape) {
    CpuGrid grid =
        new CpuGrid(open, recycler, recycler.dirty(Arguments.checkedNodes(shape)), shape);
    sumModes(own(spectrum), grid, false);
    return grid;
  }

  @Override
  public void addInverse(Spectrum spectrum, Grid target) {
    sumModes(own(spectrum), own(target), true);
  }

  private void sumModes(CpuSpectrum spectrum, CpuGrid grid, boolean add) {
    Band band = spectrum.band();
    Shape shape = grid.shape();
    if (2 * band.x() < shape.nx() && 2 * band.y() < shape.ny() && 2 * band.z() < shape.nz()) {
      fft.inverse(spectrum, grid, add);
      return;
    }
    Band resolved =
        new Band(
            Math.min(band.x(), shape.nx() / 2),
            Math.min(band.y(), shape.ny() / 2),
            Math.min(band.z(), shape.nz() / 2));
    try (CpuSpectrum folded = zeros(resolved)) {
      forEachPlane(resolved, mx -> Modes.fold(spectrum, shape, folded, mx));
      fft.inverse(folded, grid, add);
    }
  }

  @Override
  public Spectrum combine(List<Term> terms) {
    Band band = Arguments.unionOf(terms);
    CpuSpectrum sum = zeros(band);
    Metric metric = Metric.ofModes(cell);
    forEachPlane(
        band,
        mx -> terms.forEach(t -> Modes.addTerm(own(t.spectrum()), t.factor(), metric, sum, mx)));
    return sum;
  }

  @Override
  public void scaleAxes(Spectrum spectrum, double[] x, double[] y, double[] z) {
    CpuSpectrum modes = own(spectrum);
    Band band = modes.band();
    Arguments.requireFactors(band, x, y, z);
    forEachPlane(band, mx -> Modes.scale(modes, mx, x[Math.abs(mx)], y, z));
  }

  @Override
  public double meanProduct(Spectrum a, Spectrum b) {
    Band band = a.band();
    Arguments.requireEqual(band, b.band());
    double[] sums = new double[2 * band.x() + 1];
    forEachPlane(band, mx -> sums[mx + band.x()] = Modes.product(own(a), own(b), mx));
    return Arrays.stream(sums).sum();
  }

  @Override
  public Convolution convolution(Shape shape, RadialTable factor) {
    Arguments.requireOrthorhombic(cell);
    Band band = GridFft.fullBand(shape);
    Storage factors = new Storage(open, recycler, new double[GridFft.factorCount(band)]);
    fft.tabulate(factor, Metric.ofModes(cell), band, factors.values());
    return new Convolution() {
      @Override
      public void apply(Grid grid) {
        Arguments.requireEqual(shape, grid.shape());
        fft.convolve(own(grid), factors.values());
      }

      @Override
      public void close() {
        factors.close();
      }
    };
  }

  @Override
  public void multiply(Grid target, double constant, double slope, Grid other) {
    Arguments.requireEqual(target.shape(), other.shape());
    double[] a = own(target).values();
    double[] b = own(other).values();
    workers.forEachSpan(
        a.length,
        NODES_PER_PIECE,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            a[i] *= constant + slope * b[i];
          }
        });
  }

  @Override
  public void add(Grid target, double weight, Grid other) {
    Arguments.requireEqual(target.shape(), other.shape());
    double[] a = own(target).values();
    double[] b = own(other).values();
    workers.forEachSpan(
        a.length,
        NODES_PER_PIECE,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            a[i] += weight * b[i];
          }
        });
  }

  @Override
  public Range range(Grid grid) {
    double[] values = own(grid).values();
    Range[] parts = new Range[Workers.pieces(values.length, NODES_PER_PIECE)];
    workers.forEachSpan(
        values.length,
        NODES_PER_PIECE,
        (from, to) -> parts[from / NODES_PER_PIECE] = extremes(values, from, to));
    return Arrays.stream(parts)
        .reduce((a, b) -> new Range(Math.min(a.min(), b.min()), Math.max(a.max(), b.max())))
        .orElseThrow();
  }

  private static Range extremes(double[] values, int from, int to) {
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (int i = from; i < to; i++) {
      // Unlike Math.min and Math.max, comparisons pass over NaN.
      if (values[i] < min) {
        min = values[i];
      }
      if (values[i] > max) {
        max = values[i];
      }
    }
    return new Range(min, max);
  }

  @Override
  public Grid spread(Points points, Window window, Shape shape) {
    CpuGrid grid = allocate(shape);
    Spreader.spread(workers, points, window, grid);
    return grid;
  }

  @Override
  public double[] gather(Grid grid, Points points, Window window) {
    return Spreader.gather(workers, cell, own(grid), points, window);
  }

  @Override
  public void addRadial(Grid target, Points points, RadialTable table) {
    new RadialAdder(cell, own(target), points, table).run(workers);
  }

  @Override
  public Spectrum shared(Object key, Band band, Supplier<Spectrum> compute) {
    double[] kept = shared.find(key);
    if (kept == null) {
      Spectrum spectrum = compute.get();
      shared.offer(key, own(spectrum).values());
      return spectrum;
    }
    CpuSpectrum copy = zeros(band);
    System.arraycopy(kept, 0, copy.values(), 0, kept.length);
    return copy;
  }

  @Override
  public void close() {
    List.copyOf(open).forEach(Storage::close);
    fft.release();
    if (!closed) {
      closed = true;
      shared.jobEnded();
    }
  }

  private CpuSpectrum zeros(Band band) {
    Layout layout = new Layout(band);
    double[] values = recycler.zeros(layout.length(2 * band.x() + 1), workers);
    return new CpuSpectrum(open, recycler, values, layout);
  }

  private void forEachPlane(Band band, IntConsumer body) {
    workers.forEach(2 * band.x() + 1, plane -> body.accept(plane - band.x()));
  }

  private CpuGrid own(Grid grid) {
    if (grid instanceof CpuGrid ours && open.contains(ours)) {
      return ours;
    }
    throw new IllegalStateException("the grid is closed or belongs to another workspace");
  }

  private CpuSpectrum own(Spectrum spectrum) {
    if (spectrum instanceof CpuSpectrum ours && open.contains(ours)) {
      return ours;
    }
    throw new IllegalStateException("the spectrum is closed or belongs to another workspace");
  }
}
