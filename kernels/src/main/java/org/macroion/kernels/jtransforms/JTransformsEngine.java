package org.macroion.kernels.jtransforms;

import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;
import org.macroion.kernels.cpu.FftEngine;
import org.macroion.kernels.cpu.TileFft;

/** Transforms the lines of a tile one by one with JTransforms. It runs on any JVM. */
public final class JTransformsEngine implements FftEngine {
  static {
    // The library's own threads swallow exceptions, and ours already fill the cores.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  @Override
  public String description() {
    return "JTransforms in plain Java";
  }

  @Override
  public TileFft plan(int length) {
    return new LineByLine(length);
  }

  private static final class LineByLine implements TileFft {
    private final DoubleFFT_1D fft;
    private final double[] line;

    LineByLine(int length) {
      fft = new DoubleFFT_1D(length);
      line = new double[2 * length];
    }

    @Override
    public int offset(int index) {
      return index * ROW;
    }

    @Override
    public void transform(double[] tile, int re, int im) {
      for (int lane = 0; lane < LANES; lane++) {
        // Lanes that only pad a tile hold zeros, whose transform is zero.
        if (!isZero(tile, re + lane, im + lane)) {
          transformLine(tile, re + lane, im + lane);
        }
      }
    }

    private boolean isZero(double[] tile, int re, int im) {
      for (int at = 0; at < line.length * LANES; at += ROW) {
        if (tile[re + at] != 0 || tile[im + at] != 0) {
          return false;
        }
      }
      return true;
    }

    private void transformLine(double[] tile, int re, int im) {
      int length = line.length / 2;
      for (int j = 0; j < length; j++) {
        line[2 * j] = tile[re + j * ROW];
        line[2 * j + 1] = tile[im + j * ROW];
      }
      fft.complexForward(line);
      for (int j = 0; j < length; j++) {
        tile[re + j * ROW] = line[2 * j];
        tile[im + j * ROW] = line[2 * j + 1];
      }
    }
  }
}
