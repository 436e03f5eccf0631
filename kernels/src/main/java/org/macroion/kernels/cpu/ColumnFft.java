package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.Rows.LANES;
import static org.macroion.kernels.cpu.Rows.ORIGIN;
import static org.macroion.kernels.cpu.Rows.ROW;

/**
 * The transform along x of one column of some {@link Planes}. A column of modes is known by its
 * centre, the row for m₀ = 0. An instance serves one thread.
 */
final class ColumnFft {
  private final FftEngine engine;
  private final Planes planes;
  private final int nx;
  private final TileFft fft;
  private final double[] tile;
  private final double[] product;

  ColumnFft(FftEngine engine, Planes planes) {
    this.engine = engine;
    this.planes = planes;
    nx = planes.shape.nx();
    fft = engine.plan(nx);
    tile = Rows.tile(nx);
    product = Rows.tile(nx);
  }

  void forward(int column, double[] modes, int centre) {
    read(column);
    fft.forward(tile, ORIGIN);
    int highest = planes.layout.highestX(column);
    for (int mx = -highest; mx <= highest; mx++) {
      engine.copyRow(tile, ORIGIN + fft.offset(indexOf(mx)), modes, centre + mx * ROW);
    }
  }

  /** A mode at −n/2 is taken to be included in that at +n/2, which is copied last. */
  void inverse(double[] modes, int centre, int column) {
    int highest = planes.layout.highestX(column);
    for (int mx = -highest; mx <= highest; mx++) {
      engine.copyRow(modes, centre + mx * ROW, tile, ORIGIN + indexOf(mx) * ROW);
    }
    finishInverse(tile, column);
  }

  /**
   * Transforms, multiplies and transforms back without leaving the cache.
   *
   * @param factors one per lane for each |m₀| in turn
   */
  void convolve(int column, double[] factors, double common) {
    read(column);
    fft.forward(tile, ORIGIN);
    int highest = planes.layout.highestX(column);
    for (int mx = -highest; mx <= highest; mx++) {
      int index = indexOf(mx);
      int from = ORIGIN + fft.offset(index);
      int factor = ORIGIN + Math.abs(mx) * LANES;
      engine.scaleRow(tile, from, factors, factor, common, product, ORIGIN + index * ROW);
    }
    finishInverse(product, column);
  }

  private int indexOf(int mx) {
    return mx < 0 ? mx + nx : mx;
  }

  private void read(int column) {
    double[] source = planes.arrayOf(column);
    int from = planes.row(column, 0);

    for (int x = 0; x < nx; x++) {
      engine.copyRow(source, from + x * Planes.STEP, tile, ORIGIN + x * ROW);
    }
  }

  private void finishInverse(double[] modes, int column) {
    int highest = planes.layout.highestX(column);
    for (int index = highest + 1; index < nx - highest; index++) {
      engine.clearRow(modes, ORIGIN + index * ROW);
    }
    fft.inverse(modes, ORIGIN);
    double[] target = planes.arrayOf(column);
    int to = planes.row(column, 0);

    for (int x = 0; x < nx; x++) {
      engine.copyRow(modes, ORIGIN + fft.offset(x), target, to + x * Planes.STEP);
    }
  }
}
