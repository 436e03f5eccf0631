package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.Rows.ORIGIN;
import static org.macroion.kernels.cpu.Rows.ROW;

import java.util.Arrays;
import java.util.List;
import org.macroion.kernels.Band;
import org.macroion.kernels.Points;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Window;
import org.macroion.kernels.Workspace.Term;
import org.macroion.kernels.support.AxisFactors;

/**
 * The non-uniform transforms between one set of points and one band. Windows are spread onto, and
 * gathered from, the strips of a {@link PlaneFft}, so their grid never exists as a whole.
 */
final class PointFft {
  private final CpuJob job;
  private final Rows rows;
  private final Points points;
  private final Window window;
  private final Layout layout;
  private final Shape shape;
  private final Footprints footprints;
  private final WindowRows weights;

  PointFft(CpuJob job, Points points, Band band, Window window) {
    this.job = job;
    this.points = points;
    this.window = window;
    rows = job.engine();
    layout = new Layout(job.cell(), band);
    shape = window.shape(band);
    footprints = new Footprints(points, shape, window.width());
    weights = WindowRows.of(window);
  }

  CpuSpectrum density() {
    Planes planes = new Planes(job, layout, shape);
    job.forEachPlane(planes, () -> new Spreader(planes)::spread);
    double scale = GridFft.normalisation(shape) * (double) shape.nodes() / job.cell().volume();
    AxisFactors factors = AxisFactors.deconvolving(window, layout.band, shape, scale);
    return new ColumnPasses(job).forward(planes, factors);
  }

  /**
   * A thread takes a stack of planes at least as deep as the window. A footprint thus meets at most
   * two stacks, and has a set of sums for each. These are added in a fixed order.
   */
  double[] evaluate(List<Term> terms) {
    AxisFactors factors = AxisFactors.deconvolving(window, layout.band, shape, 1);
    double[] sums = new double[Storage.checkedLength(8.0 * footprints.count())];
    long stacks = Math.max(1, shape.nx() / window.width());
    try (Planes planes = new ColumnPasses(job).inverse(terms, layout, factors, shape)) {
      job.workers()
          .forEachWithState(
              (int) stacks,
              () -> {
                Gatherer gatherer = new Gatherer(planes, sums);
                return i ->
                    gatherer.gather(
                        (int) (i * (long) shape.nx() / stacks),
                        (int) ((i + 1L) * shape.nx() / stacks));
              });
    }
    return toCartesian(sums);
  }

  private double[] toCartesian(double[] sums) {
    double[] result = new double[Storage.checkedLength(4.0 * points.count())];
    for (int at = 0; at < sums.length; at += 4) {
      int to = 4 * footprints.point(at / 8);
      result[to] += sums[at];
      for (int axis = 0; axis < 3; axis++) {
        double slope = sums[at + 1 + axis] * shape.size(axis);
        for (int c = 0; c < 3; c++) {
          result[to + 1 + c] += slope * job.cell().dual(axis, c);
        }
      }
    }
    return result;
  }

  /** Serves one thread. */
  private final class Spreader implements Footprints.Visitor {
    private final PlaneFft fft;
    private final double[] strip;
    private final int[] starts = new int[shape.ny() + window.width()];
    private final double[] alongY = new double[ROW];
    private final double[] alongZ = new double[ROW];

    Spreader(Planes planes) {
      fft = new PlaneFft(job.engine(), planes);
      strip = fft.newStrip();
      Arrays.setAll(starts, y -> ORIGIN + y % shape.ny() * ROW);
    }

    void spread(int x) {
      for (int z = 0; z < shape.nz(); z += ROW) {
        for (int y = 0; y < shape.ny(); y++) {
          rows.clearRow(strip, ORIGIN + y * ROW);
        }
        footprints.forEachOn(x, z, this);
        fft.put(strip, z);
      }
      fft.store(x);
    }

    @Override
    public void visit(int footprint, int depth) {
      int point = footprints.point(footprint);
      double scale = points.weight(point) * weights.at(footprints.argument(point, 0), depth);
      weights.fill(rows, footprints.argument(point, 1), 0, alongY);
      weights.fill(rows, footprints.argument(point, 2), footprints.lane(footprint), alongZ);
      int first = footprints.firstNode(point, 1);
      rows.spreadRow(alongZ, scale, alongY, window.width(), strip, starts, first);
    }
  }

  /** Serves one thread. */
  private final class Gatherer implements Footprints.Visitor {
    private final PlaneFft fft;
    private final double[] sums;
    private final double[] strip;
    private final WindowRows slopes = weights.slopes();
    private final int[] starts = new int[shape.ny() + window.width()];
    private final double[] weightRow = new double[ROW];
    private final double[] slopeRow = new double[ROW];
    private final double[] values = new double[ROW];
    private final double[] slopesAlongY = new double[ROW];

    /** How far the current plane lies from the first of its stack. */
    private int depthInStack;

    Gatherer(Planes planes, double[] sums) {
      this.sums = sums;
      fft = new PlaneFft(job.engine(), planes);
      strip = fft.newStrip();
      Arrays.setAll(starts, y -> fft.takenRow(y % shape.ny()));
    }

    void gather(int from, int to) {
      for (int x = from; x < to; x++) {
        job.workers().cancellation().check();
        depthInStack = x - from;
        fft.load(x);
        for (int z = 0; z < shape.nz(); z += ROW) {
          fft.take(z, strip);
          footprints.forEachOn(x, z, this);
        }
      }
    }

    @Override
    public void visit(int footprint, int depth) {
      int point = footprints.point(footprint);
      sumAlongY(point);
      evaluateWindow(point, 2, footprints.lane(footprint));
      double value = 0;
      double alongY = 0;
      double alongZ = 0;
      for (int i = 0; i < ROW; i++) {
        value += values[i] * weightRow[i];
        alongY += slopesAlongY[i] * weightRow[i];
        alongZ += values[i] * slopeRow[i];
      }
      double argument = footprints.argument(point, 0);
      double weight = weights.at(argument, depth);
      int at = 8 * footprint + (depth <= depthInStack ? 0 : 4);
      sums[at] += weight * value;
      sums[at + 1] += slopes.at(argument, depth) * value;
      sums[at + 2] += weight * alongY;
      sums[at + 3] += weight * alongZ;
    }

    private void sumAlongY(int point) {
      evaluateWindow(point, 1, 0);
      int first = footprints.firstNode(point, 1);
      rows.gatherRow(strip, starts, first, weightRow, window.width(), values);
      rows.gatherRow(strip, starts, first, slopeRow, window.width(), slopesAlongY);
    }

    private void evaluateWindow(int point, int axis, int lane) {
      double argument = footprints.argument(point, axis);
      weights.fill(rows, argument, lane, weightRow);
      slopes.fill(rows, argument, lane, slopeRow);
    }
  }
}
