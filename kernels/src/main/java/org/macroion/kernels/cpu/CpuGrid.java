package org.macroion.kernels.cpu;

import java.util.Set;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Shape;
import org.macroion.kernels.support.Arguments;

/** A grid as one array in C order, without padding. */
final class CpuGrid extends Storage implements Grid {
  private final Shape shape;

  CpuGrid(Set<Storage> open, Shape shape) {
    super(open, Arguments.checkedNodes(shape));
    this.shape = shape;
  }

  @Override
  public Shape shape() {
    return shape;
  }
}
