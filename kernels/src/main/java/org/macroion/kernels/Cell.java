package org.macroion.kernels;

import java.util.Arrays;

/** A periodic cell spanned by three edge vectors, of any shape and handedness. Immutable. */
public final class Cell {
  private final double[] edges;
  private final double[] dual = new double[9];
  private final double volume;

  /** Takes the three edge vectors one after another. They must span a finite, non-zero volume. */
  public Cell(double... edges) {
    if (edges.length != 9) {
      throw new IllegalArgumentException("a cell has 9 components, not " + edges.length);
    }
    this.edges = edges.clone();
    for (int axis = 0; axis < 3; axis++) {
      int p = 3 * ((axis + 1) % 3);
      int q = 3 * ((axis + 2) % 3);
      for (int c = 0; c < 3; c++) {
        int u = (c + 1) % 3;
        int v = (c + 2) % 3;
        dual[3 * axis + c] = edges[p + u] * edges[q + v] - edges[p + v] * edges[q + u];
      }
    }
    double determinant = edges[0] * dual[0] + edges[1] * dual[1] + edges[2] * dual[2];
    volume = Math.abs(determinant);
    if (!(volume > 0 && Double.isFinite(volume))) {
      throw new IllegalArgumentException("the edges span no volume: " + Arrays.toString(edges));
    }
    Arrays.setAll(dual, i -> dual[i] / determinant);
  }

  public static Cell orthorhombic(double x, double y, double z) {
    return new Cell(x, 0, 0, 0, y, 0, 0, 0, z);
  }

  public double volume() {
    return volume;
  }

  /** One Cartesian component of an edge. */
  public double edge(int axis, int component) {
    return edges[3 * axis + component];
  }

  /** One Cartesian component of the vector whose dot product gives a fractional coordinate. */
  public double dual(int axis, int component) {
    return dual[3 * axis + component];
  }

  public double length(int axis) {
    return norm(edges, axis);
  }

  /** The distance between the two faces that the given edge joins. */
  public double height(int axis) {
    return 1 / norm(dual, axis);
  }

  /** A lower bound on |k| over all non-zero wave vectors. */
  public double lowestWaveNumber() {
    return 2 * Math.PI / Math.max(length(0), Math.max(length(1), length(2)));
  }

  /** Whether the edges lie along x, y and z in turn. */
  public boolean isOrthorhombic() {
    for (int i = 0; i < 9; i++) {
      if (i % 4 != 0 && edges[i] != 0) {
        return false;
      }
    }
    return true;
  }

  /** One Cartesian component of the vector with fractional coordinates (u, v, w). */
  public double cartesian(int component, double u, double v, double w) {
    return u * edges[component] + v * edges[3 + component] + w * edges[6 + component];
  }

  /** One fractional coordinate of the Cartesian vector (x, y, z). */
  public double fractional(int axis, double x, double y, double z) {
    return x * dual[3 * axis] + y * dual[3 * axis + 1] + z * dual[3 * axis + 2];
  }

  private static double norm(double[] rows, int row) {
    return Math.hypot(rows[3 * row], Math.hypot(rows[3 * row + 1], rows[3 * row + 2]));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Cell cell && Arrays.equals(edges, cell.edges);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(edges);
  }
}
