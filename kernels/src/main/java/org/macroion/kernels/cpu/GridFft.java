package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.FftEngine.LANES;
import static org.macroion.kernels.cpu.FftEngine.ORIGIN;
import static org.macroion.kernels.cpu.FftEngine.ROW;

import org.macroion.kernels.Band;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.support.Metric;

/**
 * The real three-dimensional transforms of one job: planes by {@link PlaneFft}, then columns by
 * {@link ColumnFft}. What lies between the two is only as large as the band needs, and its array is
 * reused from one transform to the next.
 */
final class GridFft {
  /** Neighbouring columns share pages and cache lines, so a thread takes several at once. */
  private static final int COLUMNS_PER_PIECE = 32;

  private interface ColumnStep {
    void run(ColumnFft fft, int index);
  }

  private final FftEngine engine;
  private final Workers workers;
  private final Recycler recycler;
  private double[] scratch = {};

  GridFft(FftEngine engine, Recycler recycler, Workers workers) {
    this.recycler = recycler;
    this.engine = engine;
    this.workers = workers;
  }

  /** The widest band that a shape resolves. */
  static Band fullBand(Shape shape) {
    return new Band(shape.nx() / 2, shape.ny() / 2, shape.nz() / 2);
  }

  void forward(CpuGrid grid, CpuSpectrum spectrum) {
    Layout layout = spectrum.layout;
    double[] modes = spectrum.values();
    double[] planes = forwardPlanes(grid, layout);
    forEachColumn(grid.shape(), layout, (fft, i) -> fft.forward(planes, i * ROW, modes));
  }

  /** The band must fit the shape. A mode at −n/2 is taken to be included in that at +n/2. */
  void inverse(CpuSpectrum spectrum, CpuGrid grid, boolean add) {
    Layout layout = spectrum.layout;
    double[] modes = spectrum.values();
    double[] planes = scratch(grid.shape(), layout);
    forEachColumn(grid.shape(), layout, (fft, i) -> fft.inverse(modes, i * ROW, planes));
    inversePlanes(planes, layout, grid, add);
  }

  /** Multiplies every mode of the grid by its entry of {@link #tabulate}. */
  void convolve(CpuGrid grid, double[] factors) {
    Layout layout = new Layout(fullBand(grid.shape()));
    double[] planes = forwardPlanes(grid, layout);
    int highest = layout.band.z();
    forEachColumn(
        grid.shape(),
        layout,
        (fft, i) -> {
          int block = i / (2 * highest + 1);
          int mz = i % (2 * highest + 1) - highest;
          fft.convolve(planes, i * ROW, factors, factorIndex(layout.band, block, Math.abs(mz)));
        });
    inversePlanes(planes, layout, grid, false);
  }

  static int factorCount(Band band) {
    int blocks = band.y() / LANES + 1;
    return Storage.checkedLength(
        ORIGIN + (double) blocks * (band.z() + 1) * (band.x() + 1) * LANES);
  }

  /** Evaluates a factor on one octant of modes, which in an orthorhombic cell gives them all. */
  void tabulate(RadialTable factor, Metric metric, Band band, double[] factors) {
    workers.forEach(
        band.z() + 1,
        mz -> {
          for (int my = 0; my <= band.y(); my++) {
            int at = factorIndex(band, my / LANES, mz) + my % LANES;
            for (int mx = 0; mx <= band.x(); mx++) {
              factors[at + mx * LANES] = factor.at(metric.length(metric.lineSquared(mx, my), mz));
            }
          }
        });
  }

  void release() {
    recycler.free(scratch);
    scratch = new double[0];
  }

  private static int factorIndex(Band band, int block, int mz) {
    return ORIGIN + (block * (band.z() + 1) + mz) * (band.x() + 1) * LANES;
  }

  private double[] scratch(Shape shape, Layout layout) {
    int length = layout.length(shape.nx());
    if (scratch.length < length) {
      // The old array goes first, so that the heap never has to hold both.
      release();
      scratch = recycler.zeros(length, workers);
    }
    return scratch;
  }

  private double[] forwardPlanes(CpuGrid grid, Layout layout) {
    Shape shape = grid.shape();
    double[] values = grid.values();
    double[] planes = scratch(shape, layout);
    workers.forEachWithState(
        shape.nx(),
        () -> {
          PlaneFft fft = new PlaneFft(engine, shape, layout);
          return x -> fft.forward(values, x, 1.0 / values.length, planes);
        });
    return planes;
  }

  private void inversePlanes(double[] planes, Layout layout, CpuGrid grid, boolean add) {
    double[] values = grid.values();
    workers.forEachWithState(
        grid.shape().nx(),
        () -> {
          PlaneFft fft = new PlaneFft(engine, grid.shape(), layout);
          return x -> fft.inverse(planes, x, values, add);
        });
  }

  private void forEachColumn(Shape shape, Layout layout, ColumnStep step) {
    workers.forEachWithState(
        Workers.pieces(layout.rowsPerPlane, COLUMNS_PER_PIECE),
        () -> {
          ColumnFft fft = new ColumnFft(engine, shape.nx(), layout);
          return piece -> {
            int end = Math.min(layout.rowsPerPlane, (piece + 1) * COLUMNS_PER_PIECE);
            for (int i = piece * COLUMNS_PER_PIECE; i < end; i++) {
              step.run(fft, i);
            }
          };
        });
  }
}
