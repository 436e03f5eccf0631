package org.macroion.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.macroion.kernels.Cell;
import org.macroion.theory.grid.Configuration;

/** Random hard-sphere configurations, near-contacts included. */
final class Fluids {
  static final double DIAMETER = 100;

  private Fluids() {}

  /** Adds spheres at random where they fit, which works up to a volume fraction of about 0.3. */
  static Configuration of(int count, double volumeFraction) {
    double side = DIAMETER * Math.cbrt(count * Math.PI / 6 / volumeFraction);
    int bins = (int) (side / DIAMETER);
    Map<Integer, List<double[]>> near = new HashMap<>();
    Random random = new Random(count);
    double[] positions = new double[3 * count];
    int placed = 0;
    while (placed < count) {
      double[] p = random.doubles(3, 0, side).toArray();
      List<double[]> others = near.getOrDefault(bin(p, 13, side, bins), List.of());
      if (others.stream().allMatch(q -> distanceSquared(p, q, side) >= DIAMETER * DIAMETER)) {
        for (int offset = 0; offset < 27; offset++) {
          near.computeIfAbsent(bin(p, offset, side, bins), key -> new ArrayList<>()).add(p);
        }
        System.arraycopy(p, 0, positions, 3 * placed++, 3);
      }
    }
    return new Configuration(Cell.orthorhombic(side, side, side), positions);
  }

  /** One of the 27 bins round a point; offset 13 is its own. */
  private static int bin(double[] p, int offset, double side, int bins) {
    int[] shift = {offset / 9 - 1, offset / 3 % 3 - 1, offset % 3 - 1};
    int bin = 0;
    for (int c = 0; c < 3; c++) {
      bin = bin * bins + Math.floorMod((int) (p[c] / side * bins) + shift[c], bins);
    }
    return bin;
  }

  private static double distanceSquared(double[] p, double[] q, double side) {
    double sum = 0;
    for (int c = 0; c < 3; c++) {
      double d = Math.IEEEremainder(p[c] - q[c], side);
      sum += d * d;
    }
    return sum;
  }
}
