package org.macroion.kernels.cpu;

import java.util.Set;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Shape;

/** A grid as one array in C order, without padding. */
final class CpuGrid extends Storage implements Grid {
  private final Shape shape;

  CpuGrid(Set<Storage> open, Recycler recycler, double[] values, Shape shape) {
    super(open, recycler, values);
    this.shape = shape;
  }

  @Override
  public Shape shape() {
    return shape;
  }
}
