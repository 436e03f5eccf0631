package org.macroion.benchmarks;

import java.nio.DoubleBuffer;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Backends;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Grid;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Workspace;

/** The convolution of one of our back ends. */
final class BackendConvolver implements Convolver {
  private final Backend backend;
  private final Workspace workspace;
  private final Grid grid;
  private final Workspace.Convolution convolution;

  BackendConvolver(String name, Problem problem) {
    int n = problem.size();
    double side = 2 * Math.PI;
    backend = Backends.open(name, Runtime.getRuntime().availableProcessors());
    workspace = backend.open(Cell.orthorhombic(side, side, side), Cancellation.NEVER);
    grid = workspace.allocate(new Shape(n, n, n));
    RadialTable factor = RadialTable.of(Problem::screening, problem.reach() / n, n);
    convolution = workspace.convolution(grid.shape(), factor);
  }

  @Override
  public void load(double[] values) {
    workspace.upload(DoubleBuffer.wrap(values), grid, 0);
  }

  @Override
  public void convolve() {
    convolution.apply(grid);
  }

  @Override
  public double[] values() {
    DoubleBuffer values = DoubleBuffer.allocate(Math.toIntExact(grid.shape().nodes()));
    workspace.download(grid, 0, values);
    return values.array();
  }

  @Override
  public void close() {
    workspace.close();
    backend.close();
  }
}
