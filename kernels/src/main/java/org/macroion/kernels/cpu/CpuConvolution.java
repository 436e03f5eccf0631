package org.macroion.kernels.cpu;

import java.util.Arrays;
import java.util.function.Function;
import org.macroion.kernels.Band;
import org.macroion.kernels.Grid;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Workspace.Convolution;
import org.macroion.kernels.support.Arguments;

/** A convolution in three passes over memory, which skips the lines beyond its factor's reach. */
final class CpuConvolution implements Convolution {
  private final CpuJob job;
  private final Shape shape;
  private final Layout layout;
  private final Function<Grid, CpuGrid> own;

  /** The factors of each column with m₂ ≥ 0, which serve its mirror image too. */
  private final Storage storage;

  CpuConvolution(CpuJob job, Shape shape, RadialTable factor, Function<Grid, CpuGrid> own) {
    this.job = job;
    this.shape = shape;
    this.own = own;
    layout = new Layout(job.cell(), Band.resolvedBy(shape).upTo(job.cell(), factor.reach()));
    double[][] factors = new double[layout.columns][0];
    job.forEachColumn(
        layout,
        () -> {
          ColumnFactors source = new ColumnFactors(layout, factor);
          return column -> {
            if (layout.mz(column) >= 0) {
              int highest = layout.highestX(column);
              source.moveTo(column, highest);
              factors[column] = Arrays.copyOf(source.values, source.index(highest + 1));
            }
          };
        });
    storage = new Storage(job, factors);
  }

  @Override
  public void apply(Grid grid) {
    Arguments.requireEqual(shape, grid.shape());
    if (!job.open().contains(storage)) {
      throw new IllegalStateException("the convolution is closed");
    }
    CpuGrid values = own.apply(grid);
    GridFft fft = new GridFft(job);
    Planes planes = fft.toPlanes(values, layout);
    job.forEachColumn(
        layout,
        () -> {
          ColumnFft alongX = new ColumnFft(job.engine(), planes);
          return column -> alongX.convolve(column, factorsOf(column), GridFft.normalisation(shape));
        });
    fft.toGrid(planes, values, false, GridFft.PlaneStep.NONE);
  }

  private double[] factorsOf(int column) {
    return storage.arrays()[layout.column(layout.block(column), Math.abs(layout.mz(column)))];
  }

  @Override
  public void close() {
    storage.close();
  }
}
