package org.macroion.kernels.cpu;

import org.macroion.kernels.Cell;
import org.macroion.kernels.Points;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.support.Metric;

/**
 * Adds a radial function round points, visiting only the nodes within its reach. It goes plane by
 * plane: each plane has one writer, and stays in the cache while every sphere that cuts it is
 * added.
 */
final class RadialAdder {
  private final double[] values;
  private final Shape shape;
  private final Metric metric;
  private final Points points;
  private final PointBins bins;
  private final RadialTable table;
  private final double reach;

  RadialAdder(Cell cell, CpuGrid grid, Points points, RadialTable table) {
    this.points = points;
    this.table = table;
    values = grid.values();
    shape = grid.shape();
    metric = Metric.ofNodes(cell, shape);
    bins = new PointBins(points, shape);
    reach = table.reach();
  }

  void run(Workers workers) {
    workers.forEach(
        shape.nx(),
        plane ->
            bins.forEachNear(
                plane,
                plane + 1,
                reach / metric.x(),
                (point, x) -> {
                  // One plane can take long when the reach spans many images.
                  workers.cancellation().check();
                  addDisc(plane, point, plane - x);
                }));
  }

  /** Adds the cut through a point's sphere that lies di planes from its centre. */
  private void addDisc(int plane, int point, double di) {
    double height = metric.x() * di;
    if (Math.abs(height) >= reach) {
      return;
    }
    double y = bins.position(point, 1);
    double z = bins.position(point, 2);
    double centre = y - metric.yi() * di;
    double half = Math.sqrt(reach * reach - height * height) / metric.y();
    int last = (int) Math.floor(centre + half);
    for (int j = (int) Math.ceil(centre - half); j <= last; j++) {
      addChord(
          (plane * shape.ny() + Math.floorMod(j, shape.ny())) * shape.nz(),
          metric.lineSquared(di, j - y),
          z + metric.lineCentre(di, j - y),
          points.weight(point));
    }
  }

  /** Adds along one line of nodes, in runs that end where the line wraps. */
  private void addChord(int line, double lineSquared, double centre, double weight) {
    double half = Math.sqrt(Math.max(0, reach * reach - lineSquared)) / metric.z();
    int k = (int) Math.ceil(centre - half);
    int end = (int) Math.floor(centre + half) + 1;
    for (int node = Math.floorMod(k, shape.nz()); k < end; node = 0) {
      int count = Math.min(end - k, shape.nz() - node);
      double offset = k - centre;
      for (int i = 0; i < count; i++) {
        values[line + node + i] += weight * table.at(metric.length(lineSquared, offset));
        offset++;
      }
      k += count;
    }
  }
}
