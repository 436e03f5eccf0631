package org.macroion.kernels.support;

import org.macroion.kernels.Cell;
import org.macroion.kernels.Shape;

/**
 * The length of i·a + j·b + k·c for three lattice vectors, as a sum of squares:
 *
 * <pre>(x i)² + (y (j + yi·i))² + (z (k + zi·i + zj·j))²</pre>
 *
 * Each square adds one index, so nested loops can visit just the lattice points within a sphere.
 */
public record Metric(double x, double y, double z, double yi, double zi, double zj) {
  private interface Basis {
    double component(int axis, int component);

    default double dot(int a, int b) {
      return component(a, 0) * component(b, 0)
          + component(a, 1) * component(b, 1)
          + component(a, 2) * component(b, 2);
    }
  }

  /** Distances between the nodes of a grid. */
  public static Metric ofNodes(Cell cell, Shape shape) {
    return of((axis, c) -> cell.edge(axis, c) / shape.size(axis));
  }

  /** Wave numbers of modes. */
  public static Metric ofModes(Cell cell) {
    return of((axis, c) -> 2 * Math.PI * cell.dual(axis, c));
  }

  /** The same with the axes in reverse order, so that lines run along m₀. */
  public static Metric ofModesReversed(Cell cell) {
    return of((axis, c) -> 2 * Math.PI * cell.dual(2 - axis, c));
  }

  /** Cholesky's factorisation of the dot products, from the last axis to the first. */
  private static Metric of(Basis basis) {
    double zz = basis.dot(2, 2);
    double zi = basis.dot(0, 2) / zz;
    double zj = basis.dot(1, 2) / zz;
    double yy = basis.dot(1, 1) - zz * zj * zj;
    double yi = (basis.dot(0, 1) - zz * zi * zj) / yy;
    double xx = basis.dot(0, 0) - zz * zi * zi - yy * yi * yi;
    return new Metric(Math.sqrt(xx), Math.sqrt(yy), Math.sqrt(zz), yi, zi, zj);
  }

  /** The squared distance of the line (i, j) from the origin. */
  public double lineSquared(double i, double j) {
    double u = x * i;
    double v = y * (j + yi * i);
    return u * u + v * v;
  }

  /** The k at which the line (i, j) comes nearest to the origin. */
  public double lineCentre(double i, double j) {
    return -(zi * i + zj * j);
  }

  /** The length at an offset in k from the centre of a line. */
  public double length(double lineSquared, double offset) {
    double w = z * offset;
    return Math.sqrt(lineSquared + w * w);
  }
}
