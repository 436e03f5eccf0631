package org.macroion.theory.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.macroion.kernels.Cell;
import org.macroion.theory.Suspension;
import org.macroion.theory.TripletPotential;

/** The fields' definitions, summed image by image with no grid and no cell list. */
final class DirectSums {
  private DirectSums() {}

  /** The vectors from a point to the centres within a radius, each with its length. */
  static List<double[]> near(Cell cell, double[] positions, double[] point, double radius) {
    List<double[]> found = new ArrayList<>();
    double[] span = {radius / cell.height(0), radius / cell.height(1), radius / cell.height(2)};
    int[] low = new int[3];
    int[] high = new int[3];
    for (int at = 0; at < positions.length; at += 3) {
      double x = positions[at] - point[0];
      double y = positions[at + 1] - point[1];
      double z = positions[at + 2] - point[2];
      for (int axis = 0; axis < 3; axis++) {
        low[axis] = (int) Math.ceil(-span[axis] - cell.fractional(axis, x, y, z));
        high[axis] = (int) Math.floor(span[axis] - cell.fractional(axis, x, y, z));
      }
      for (int u = low[0]; u <= high[0]; u++) {
        for (int v = low[1]; v <= high[1]; v++) {
          for (int w = low[2]; w <= high[2]; w++) {
            double dx = x + cell.cartesian(0, u, v, w);
            double dy = y + cell.cartesian(1, u, v, w);
            double dz = z + cell.cartesian(2, u, v, w);
            double r = Math.sqrt(dx * dx + dy * dy + dz * dz);
            if (r < radius) {
              found.add(new double[] {dx, dy, dz, r});
            }
          }
        }
      }
    }
    return found;
  }

  static double radial(List<double[]> centres, DoubleUnaryOperator f) {
    return centres.stream().mapToDouble(centre -> f.applyAsDouble(centre[3])).sum();
  }

  /** Sums the triangles of a point and two centres whose bound is above the floor. */
  static double triplets(Suspension s, List<double[]> centres, double floor) {
    TripletPotential potential = new TripletPotential(s);
    double sum = 0;
    for (int i = 0; i < centres.size(); i++) {
      for (int j = 0; j < i; j++) {
        double[] p = centres.get(i);
        double[] q = centres.get(j);
        double pair = Math.hypot(p[0] - q[0], Math.hypot(p[1] - q[1], p[2] - q[2]));
        if (potential.bound(potential.path(pair, p[3], q[3])) > floor) {
          sum += potential.energyWithin(floor, pair, p[3], q[3]);
        }
      }
    }
    return sum;
  }
}
