package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.FftEngine.LANES;
import static org.macroion.kernels.cpu.FftEngine.ORIGIN;
import static org.macroion.kernels.cpu.FftEngine.ROW;

/**
 * The transform along x of one column: the rows that lie at the same offset in every plane. An
 * instance serves one thread.
 */
final class ColumnFft {
  private final FftEngine engine;
  private final Layout layout;
  private final int nx;
  private final TileFft fft;
  private final double[] tile;
  private final double[] product;

  ColumnFft(FftEngine engine, int nx, Layout layout) {
    this.engine = engine;
    this.layout = layout;
    this.nx = nx;
    fft = engine.plan(nx);
    tile = new double[Storage.checkedLength(ORIGIN + (double) nx * ROW)];
    product = new double[tile.length];
  }

  void forward(double[] planes, int column, double[] spectrum) {
    read(planes, column);
    fft.forward(tile, ORIGIN);
    for (int mx = -layout.band.x(); mx <= layout.band.x(); mx++) {
      int row = ORIGIN + fft.offset(mx < 0 ? mx + nx : mx);
      engine.copyRow(tile, row, spectrum, layout.modePlane(mx) + column);
    }
  }

  void inverse(double[] spectrum, int column, double[] planes) {
    for (int x = 0; x < nx; x++) {
      int mx = x > nx / 2 ? x - nx : x;
      if (Math.abs(mx) <= layout.band.x()) {
        engine.copyRow(spectrum, layout.modePlane(mx) + column, tile, ORIGIN + x * ROW);
      } else {
        engine.clearRow(tile, ORIGIN + x * ROW);
      }
    }
    fft.inverse(tile, ORIGIN);
    write(tile, planes, column);
  }

  /**
   * Transforms, multiplies and transforms back without leaving the cache.
   *
   * @param at where the column's factors start, one per lane for each |m₀| in turn
   */
  void convolve(double[] planes, int column, double[] factors, int at) {
    read(planes, column);
    fft.forward(tile, ORIGIN);
    for (int x = 0; x < nx; x++) {
      int factor = at + Math.min(x, nx - x) * LANES;
      engine.scaleRow(tile, ORIGIN + fft.offset(x), factors, factor, product, ORIGIN + x * ROW);
    }
    fft.inverse(product, ORIGIN);
    write(product, planes, column);
  }

  private void read(double[] planes, int column) {
    for (int x = 0; x < nx; x++) {
      engine.copyRow(planes, layout.plane(x) + column, tile, ORIGIN + x * ROW);
    }
  }

  private void write(double[] result, double[] planes, int column) {
    for (int x = 0; x < nx; x++) {
      engine.copyRow(result, ORIGIN + fft.offset(x), planes, layout.plane(x) + column);
    }
  }
}
