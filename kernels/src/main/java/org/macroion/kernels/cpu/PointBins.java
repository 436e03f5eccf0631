package org.macroion.kernels.cpu;

import java.util.Arrays;
import org.macroion.kernels.Points;
import org.macroion.kernels.Shape;

/**
 * Points sorted by the grid plane below them, and within a plane by line. A plane then finds its
 * points without a search, and consecutive points touch much the same nodes.
 */
final class PointBins {
  interface Visitor {
    /** Takes a point, and the x of one of its images in units of nodes. */
    void visit(int point, double x);
  }

  private final Points points;
  private final Shape shape;
  private final int[] order;
  private final int[] starts;

  PointBins(Points points, Shape shape) {
    this.points = points;
    this.shape = shape;
    int[] given = new int[points.count()];
    Arrays.setAll(given, i -> i);
    starts = new int[shape.nx() + 1];
    order = sort(sort(given, 1, new int[shape.ny() + 1]), 0, starts);
  }

  /** A point's coordinate in units of nodes. */
  double position(int point, int axis) {
    return points.fractional(point, axis) * shape.size(axis);
  }

  /** Visits at least every image within {@code reach} nodes of the plane x. */
  void forEachNear(int x, double reach, Visitor visitor) {
    int last = (int) Math.floor(x + reach);
    for (int plane = (int) Math.floor(x - reach); plane <= last; plane++) {
      int bin = Math.floorMod(plane, shape.nx());
      for (int rank = starts[bin]; rank < starts[bin + 1]; rank++) {
        visitor.visit(order[rank], position(order[rank], 0) + (plane - bin));
      }
    }
  }

  /** A stable counting sort along one axis, which also records where each bin starts. */
  private int[] sort(int[] unsorted, int axis, int[] binStarts) {
    for (int point : unsorted) {
      binStarts[bin(point, axis) + 1]++;
    }
    for (int bin = 1; bin < binStarts.length; bin++) {
      binStarts[bin] += binStarts[bin - 1];
    }
    int[] next = binStarts.clone();
    int[] sorted = new int[unsorted.length];
    for (int point : unsorted) {
      sorted[next[bin(point, axis)]++] = point;
    }
    return sorted;
  }

  private int bin(int point, int axis) {
    return Math.min(shape.size(axis) - 1, (int) position(point, axis));
  }
}
