package org.macroion.kernels.cpu;

import java.util.Arrays;

/** The nodes that one point touches along one axis, with the window's weight at each. */
final class Stencil {
  /** Node numbers, wrapped into the grid. */
  final int[] nodes;

  final double[] weights;

  /** The weights' derivatives with respect to the point's fractional coordinate. */
  final double[] slopes;

  private final double[] polynomials;
  private final int width;
  private final int size;

  Stencil(double[] polynomials, int width, int size) {
    this.polynomials = polynomials;
    this.width = width;
    this.size = size;
    nodes = new int[width];
    weights = new double[width];
    slopes = new double[width];
  }

  /** Sets the nodes and weights for a point at x nodes. Returns the first node, not wrapped. */
  int place(double x) {
    int first = (int) Math.ceil(x - width / 2.0);
    double t = argument(x);
    int node = Math.floorMod(first, size);
    for (int j = 0; j < width; j++) {
      nodes[j] = node;
      node = node + 1 == size ? 0 : node + 1;
    }
    Arrays.fill(weights, 0);
    for (int at = polynomials.length - width; at >= 0; at -= width) {
      for (int j = 0; j < width; j++) {
        weights[j] = weights[j] * t + polynomials[at + j];
      }
    }
    return first;
  }

  /** As {@link #place}, and sets the slopes too. */
  void placeWithSlopes(double x) {
    place(x);
    double t = argument(x);
    Arrays.fill(slopes, 0);
    for (int power = polynomials.length / width - 1; power > 0; power--) {
      // The argument falls by 2 for each node that the point moves.
      double chain = -2.0 * size * power;
      for (int j = 0; j < width; j++) {
        slopes[j] = slopes[j] * t + chain * polynomials[power * width + j];
      }
    }
  }

  private double argument(double x) {
    double edge = x - width / 2.0;
    return 2 * (Math.ceil(edge) - edge) - 1;
  }
}
