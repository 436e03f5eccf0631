package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.FftEngine.LANES;
import static org.macroion.kernels.cpu.FftEngine.ORIGIN;
import static org.macroion.kernels.cpu.FftEngine.ROW;

import java.util.Arrays;
import org.macroion.kernels.Band;
import org.macroion.kernels.Shape;

/**
 * The transform of one plane of a grid along y and z, while it is in the cache. An instance serves
 * one thread and one direction.
 *
 * <p>Sixteen neighbours along z, read as they lie, make one row of a tile along y: eight real lines
 * as real parts and eight as imaginary parts. Separating their transforms also turns the data, so
 * that the lanes run along m₁ for the transform along z. Modes outside the band are skipped.
 */
final class PlaneFft {
  private final FftEngine engine;
  private final Layout layout;
  private final Band band;
  private final int ny;
  private final int nz;
  private final TileFft alongY;
  private final TileFft alongZ;
  private final double[] tile;

  /** One tile along z for each block of m₁, each {@link #tileStride} long. */
  private final double[] turned;

  private final int tileStride;

  PlaneFft(FftEngine engine, Shape shape, Layout layout) {
    this.engine = engine;
    this.layout = layout;
    band = layout.band;
    ny = shape.ny();
    nz = shape.nz();
    alongY = engine.plan(ny);
    alongZ = engine.plan(nz);
    tile = new double[Storage.checkedLength(ORIGIN + (double) Math.max(ny, nz) * ROW)];
    tileStride = Storage.checkedLength((Workers.pieces(nz, ROW) * (double) ROW + 1) * ROW);
    turned = new double[Storage.checkedLength(ORIGIN + (double) layout.blocks * tileStride)];
  }

  /** Writes scale times the modes of the grid's plane x to the same plane of the target. */
  void forward(double[] grid, int x, double scale, double[] target) {
    for (int z = 0; z < nz; z += ROW) {
      read(grid, x * ny * nz + z, Math.min(ROW, nz - z));
      alongY.forward(tile, ORIGIN);
      separate(z, scale / 2);
    }
    for (int block = 0; block < layout.blocks; block++) {
      int start = ORIGIN + block * tileStride;
      alongZ.forward(turned, start);
      writeModes(start, target, layout.plane(x) + layout.row(block, 0));
    }
  }

  /** Sums the modes of the source's plane x, and stores or adds the values in the grid. */
  void inverse(double[] source, int x, double[] grid, boolean add) {
    for (int block = 0; block < layout.blocks; block++) {
      readModes(source, layout.plane(x) + layout.row(block, 0));
      alongZ.inverse(tile, ORIGIN);
      writeTurned(ORIGIN + block * tileStride);
    }
    for (int z = 0; z < nz; z += ROW) {
      join(z);
      alongY.inverse(tile, ORIGIN);
      write(grid, x * ny * nz + z, Math.min(ROW, nz - z), add);
    }
  }

  private void read(double[] grid, int at, int count) {
    for (int y = 0; y < ny; y++) {
      int row = ORIGIN + y * ROW;
      if (count == ROW) {
        engine.copyRow(grid, at + y * nz, tile, row);
      } else {
        System.arraycopy(grid, at + y * nz, tile, row, count);
        Arrays.fill(tile, row + count, row + ROW, 0);
      }
    }
  }

  private void write(double[] grid, int at, int count, boolean add) {
    for (int y = 0; y < ny; y++) {
      int row = ORIGIN + alongY.offset(y);
      int to = at + y * nz;
      if (count < ROW) {
        for (int i = 0; i < count; i++) {
          grid[to + i] = add ? grid[to + i] + tile[row + i] : tile[row + i];
        }
      } else if (add) {
        engine.addRow(tile, row, grid, to);
      } else {
        engine.copyRow(tile, row, grid, to);
      }
    }
  }

  private void writeModes(int start, double[] target, int centre) {
    for (int mz = -band.z(); mz <= band.z(); mz++) {
      int row = start + alongZ.offset(mz < 0 ? mz + nz : mz);
      engine.copyRow(turned, row, target, centre + mz * ROW);
    }
  }

  private void readModes(double[] source, int centre) {
    for (int z = 0; z < nz; z++) {
      int mz = z > nz / 2 ? z - nz : z;
      if (Math.abs(mz) <= band.z()) {
        engine.copyRow(source, centre + mz * ROW, tile, ORIGIN + z * ROW);
      } else {
        engine.clearRow(tile, ORIGIN + z * ROW);
      }
    }
  }

  private void writeTurned(int start) {
    for (int z = 0; z < nz; z++) {
      engine.copyRow(tile, ORIGIN + alongZ.offset(z), turned, start + z * ROW);
    }
  }

  private int turnedIndex(int my, int z) {
    return ORIGIN + my / LANES * tileStride + z * ROW + my % LANES;
  }

  /** From C = A + iB of two real lines: 2A(m) = C(m) + C(−m)* and 2iB(m) = C(m) − C(−m)*. */
  private void separate(int z, double scale) {
    double[] c = tile;
    double[] out = turned;
    for (int my = 0; my <= band.y(); my++) {
      int p = ORIGIN + alongY.offset(my);
      int q = ORIGIN + alongY.offset(my == 0 ? 0 : ny - my);
      int at = turnedIndex(my, z);
      for (int lane = 0; lane < LANES; lane++) {
        double pr = c[p + lane];
        double pi = c[p + lane + LANES];
        double qr = c[q + lane];
        double qi = c[q + lane + LANES];
        int a = at + lane * ROW;
        out[a] = scale * (pr + qr);
        out[a + LANES] = scale * (pi - qi);
        out[a + LANES * ROW] = scale * (pi + qi);
        out[a + LANES * ROW + LANES] = scale * (qr - pr);
      }
    }
  }

  /** The reverse of {@link #separate}: C(m) = A(m) + iB(m) and C(−m) = A(m)* + iB(m)*. */
  private void join(int z) {
    double[] c = tile;
    double[] in = turned;
    for (int my = 0; my <= band.y(); my++) {
      int p = ORIGIN + my * ROW;
      int q = ORIGIN + (my == 0 ? 0 : ny - my) * ROW;
      int at = turnedIndex(my, z);
      for (int lane = 0; lane < LANES; lane++) {
        int a = at + lane * ROW;
        double ar = in[a];
        double ai = in[a + LANES];
        double br = in[a + LANES * ROW];
        double bi = in[a + LANES * ROW + LANES];
        c[p + lane] = ar - bi;
        c[p + lane + LANES] = br + ai;
        c[q + lane] = ar + bi;
        c[q + lane + LANES] = br - ai;
      }
    }
    for (int y = band.y() + 1; y < ny - band.y(); y++) {
      engine.clearRow(c, ORIGIN + y * ROW);
    }
  }
}
