package org.macroion.kernels.cpu;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Points;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Window;

/** Carries points onto a grid and back through a window. An instance serves one thread. */
final class Spreader {
  /** Each slab has one writer. Thinner slabs would evaluate a point's window more often. */
  private static final int PLANES_PER_SLAB = 8;

  private static final int POINTS_PER_PIECE = 128;

  private static final AtomicReferenceArray<double[]> POLYNOMIALS =
      new AtomicReferenceArray<>(Window.WIDEST + 1);

  private final double[] values;
  private final Shape shape;
  private final PointBins bins;
  private final int width;
  private final Stencil alongX;
  private final Stencil alongY;
  private final Stencil alongZ;

  private Spreader(CpuGrid grid, PointBins bins, Window window) {
    this.bins = bins;
    values = grid.values();
    shape = grid.shape();
    width = window.width();
    double[] table = POLYNOMIALS.updateAndGet(width, t -> t == null ? window.polynomials() : t);
    alongX = new Stencil(table, width, shape.nx());
    alongY = new Stencil(table, width, shape.ny());
    alongZ = new Stencil(table, width, shape.nz());
  }

  static void spread(Workers workers, Points points, Window window, CpuGrid grid) {
    PointBins bins = new PointBins(points, grid.shape());
    workers.forEachSpan(
        grid.shape().nx(),
        PLANES_PER_SLAB,
        (from, to) -> {
          Spreader spreader = new Spreader(grid, bins, window);
          bins.forEachNear(
              from,
              to,
              window.width() / 2.0,
              (point, x) -> spreader.add(point, x, points.weight(point), from, to));
        });
  }

  static double[] gather(Workers workers, Cell cell, CpuGrid grid, Points points, Window window) {
    PointBins bins = new PointBins(points, grid.shape());
    double[] result = new double[Storage.checkedLength(4.0 * points.count())];
    workers.forEachSpan(
        points.count(),
        POINTS_PER_PIECE,
        (from, to) -> {
          Spreader spreader = new Spreader(grid, bins, window);
          for (int rank = from; rank < to; rank++) {
            spreader.interpolate(bins.point(rank), cell, result);
          }
        });
    return result;
  }

  /** Adds the part of one image's window that lies in the planes [from, to). */
  private void add(int point, double x, double weight, int from, int to) {
    int first = alongX.place(x);
    alongY.place(bins.position(point, 1));
    alongZ.place(bins.position(point, 2));
    for (int plane = Math.max(from, first); plane < Math.min(to, first + width); plane++) {
      double planeWeight = weight * alongX.weights[plane - first];
      for (int j = 0; j < width; j++) {
        addLine(line(plane, j), planeWeight * alongY.weights[j]);
      }
    }
  }

  private void addLine(int line, double weight) {
    for (int k = 0; k < width; k++) {
      values[line + alongZ.nodes[k]] += weight * alongZ.weights[k];
    }
  }

  private void interpolate(int point, Cell cell, double[] result) {
    alongX.placeWithSlopes(bins.position(point, 0));
    alongY.placeWithSlopes(bins.position(point, 1));
    alongZ.placeWithSlopes(bins.position(point, 2));
    double value = 0;
    double du = 0;
    double dv = 0;
    double dw = 0;
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < width; j++) {
        int line = line(alongX.nodes[i], j);
        double sum = 0;
        double slope = 0;
        for (int k = 0; k < width; k++) {
          double node = values[line + alongZ.nodes[k]];
          sum += node * alongZ.weights[k];
          slope += node * alongZ.slopes[k];
        }
        value += alongX.weights[i] * alongY.weights[j] * sum;
        du += alongX.slopes[i] * alongY.weights[j] * sum;
        dv += alongX.weights[i] * alongY.slopes[j] * sum;
        dw += alongX.weights[i] * alongY.weights[j] * slope;
      }
    }
    result[4 * point] = value;
    for (int c = 0; c < 3; c++) {
      result[4 * point + 1 + c] =
          du * cell.dual(0, c) + dv * cell.dual(1, c) + dw * cell.dual(2, c);
    }
  }

  private int line(int plane, int j) {
    return (plane * shape.ny() + alongY.nodes[j]) * shape.nz();
  }
}
