package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.Rows.ROW;

import org.macroion.kernels.Points;
import org.macroion.kernels.Shape;

/**
 * Where the points' windows fall on the strips of a {@link PlaneFft}. A <i>footprint</i> is the
 * part of one window that lies in one strip, in as many planes as the window is wide. Footprints
 * are sorted by first plane and strip, so a strip finds its own without a search.
 */
final class Footprints {
  interface Visitor {
    /** Takes a footprint, and the number of planes since its first. */
    void visit(int footprint, int depth);
  }

  private interface Finder {
    void found(int bin, int point, int lane);
  }

  private final Points points;
  private final Shape shape;
  private final int width;
  private final int strips;
  private final int[] starts;
  private final int[] pointOf;
  private final byte[] laneOf;
  private final int[] firstY;

  Footprints(Points points, Shape shape, int width) {
    this.points = points;
    this.shape = shape;
    this.width = width;
    strips = Workers.pieces(shape.nz(), ROW);
    starts = new int[shape.nx() * strips + 1];
    find((bin, point, lane) -> starts[bin + 1]++);
    for (int bin = 1; bin < starts.length; bin++) {
      starts[bin] = Math.addExact(starts[bin], starts[bin - 1]);
    }
    pointOf = new int[starts[starts.length - 1]];
    laneOf = new byte[pointOf.length];
    firstY = new int[pointOf.length];
    int[] next = starts.clone();
    find(
        (bin, point, lane) -> {
          pointOf[next[bin]] = point;
          firstY[next[bin]] = firstNode(point, 1);
          laneOf[next[bin]++] = (byte) lane;
        });
  }

  /** A window may wrap round a small grid many times. */
  private void find(Finder finder) {
    for (int point = 0; point < points.count(); point++) {
      int plane = firstNode(point, 0);
      for (int z = firstNode(point, 2); z + width > 0; z -= shape.nz()) {
        int last = (Math.min(shape.nz(), z + width) - 1) / ROW;
        for (int strip = Math.max(0, z) / ROW; strip <= last; strip++) {
          finder.found(plane * strips + strip, point, z - strip * ROW);
        }
      }
    }
  }

  int count() {
    return pointOf.length;
  }

  int point(int footprint) {
    return pointOf[footprint];
  }

  /** The place in its strip's rows of the window's first node, which may lie before the strip. */
  int lane(int footprint) {
    return laneOf[footprint];
  }

  int firstY(int footprint) {
    return firstY[footprint];
  }

  /** How many footprints a plane has on average. */
  int perPlane() {
    return (int) Math.min(count(), (long) count() * width / shape.nx());
  }

  /** The first node that a point touches, wrapped into the grid. */
  private int firstNode(int point, int axis) {
    return Math.floorMod((int) Math.ceil(edge(point, axis)), shape.size(axis));
  }

  /** The argument of the window's polynomials. */
  double argument(int point, int axis) {
    double edge = edge(point, axis);
    return 2 * (Math.ceil(edge) - edge) - 1;
  }

  private double edge(int point, int axis) {
    return points.fractional(point, axis) * shape.size(axis) - width / 2.0;
  }

  /** Visits the footprints on the strip that starts at z in the plane x. */
  void forEachOn(int x, int z, Visitor visitor) {
    int plane = x;
    for (int depth = 0; depth < width; depth++) {
      int bin = plane * strips + z / ROW;
      for (int footprint = starts[bin]; footprint < starts[bin + 1]; footprint++) {
        visitor.visit(footprint, depth);
      }
      plane = (plane == 0 ? shape.nx() : plane) - 1;
    }
  }
}
