package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.FftEngine.LANES;
import static org.macroion.kernels.cpu.FftEngine.ROW;

import java.util.Arrays;
import org.macroion.kernels.Band;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.support.Metric;

/** Operations on spectra, mode by mode. Each handles the one plane m₀ = mx. */
final class Modes {
  private Modes() {}

  /** Adds factor(|k|) · source to the target, visiting only the modes within the table's reach. */
  static void addTerm(
      CpuSpectrum source, RadialTable factor, Metric metric, CpuSpectrum target, int mx) {
    Band band = source.band();
    if (Math.abs(mx) > band.x()) {
      return;
    }
    double[] in = source.values();
    double[] out = target.values();
    double reach = factor.reach();
    for (int my = 0; my <= band.y(); my++) {
      double line = metric.lineSquared(mx, my);
      if (line > reach * reach) {
        continue;
      }
      double centre = metric.lineCentre(mx, my);
      double half = Math.sqrt(reach * reach - line) / metric.z();
      int last = (int) Math.min(band.z(), Math.floor(centre + half));
      int from = source.layout.mode(mx, my, 0);
      int to = target.layout.mode(mx, my, 0);
      for (int mz = (int) Math.max(-band.z(), Math.ceil(centre - half)); mz <= last; mz++) {
        double f = factor.at(metric.length(line, mz - centre));
        out[to + mz * ROW] += f * in[from + mz * ROW];
        out[to + mz * ROW + LANES] += f * in[from + mz * ROW + LANES];
      }
    }
  }

  static void scale(CpuSpectrum spectrum, int mx, double x, double[] y, double[] z) {
    Band band = spectrum.band();
    double[] values = spectrum.values();
    for (int first = 0; first <= band.y(); first += LANES) {
      int lanes = Math.min(LANES, band.y() + 1 - first);
      for (int mz = -band.z(); mz <= band.z(); mz++) {
        int at = spectrum.layout.mode(mx, first, mz);
        double xz = x * z[Math.abs(mz)];
        for (int lane = 0; lane < lanes; lane++) {
          double f = xz * y[first + lane];
          values[at + lane] *= f;
          values[at + LANES + lane] *= f;
        }
      }
    }
  }

  /** The plane's share of Σ a(m) b(m)*, where each m₁ &gt; 0 also stands for its mirror image. */
  static double product(CpuSpectrum a, CpuSpectrum b, int mx) {
    double[] p = a.values();
    double[] q = b.values();
    int start = a.layout.modePlane(mx);
    double all = 0;
    for (int row = 0; row < a.layout.rowsPerPlane; row++) {
      double sum = 0;
      for (int i = 0; i < ROW; i++) {
        sum += p[start + row * ROW + i] * q[start + row * ROW + i];
      }
      all += sum;
    }
    double unpaired = 0;
    for (int mz = -a.band().z(); mz <= a.band().z(); mz++) {
      int at = a.layout.mode(mx, 0, mz);
      unpaired += p[at] * q[at] + p[at + LANES] * q[at + LANES];
    }
    return 2 * all - unpaired;
  }

  /**
   * Adds up the source's modes that the shape's nodes cannot tell apart, into the target's plane.
   * Where the target's band reaches n/2, the sum goes to +n/2 and the mode −n/2 is left alone.
   */
  static void fold(CpuSpectrum source, Shape shape, CpuSpectrum target, int mx) {
    if (alias(mx, shape.nx()) != mx) {
      return;
    }
    Band band = source.band();
    int[] rows = new int[2 * band.z() + 1];
    Arrays.setAll(rows, i -> alias(i - band.z(), shape.nz()) * ROW);
    double[] in = source.values();
    double[] out = target.values();
    int lowest = Math.floorMod(mx + band.x(), shape.nx()) - band.x();
    for (int sx = lowest; sx <= band.x(); sx += shape.nx()) {
      for (int sy = -band.y(); sy <= band.y(); sy++) {
        int my = alias(sy, shape.ny());
        if (my < 0) {
          continue;
        }
        // A mode with negative m₁ is the conjugate of its mirror image.
        int sign = sy < 0 ? -1 : 1;
        int from = source.layout.mode(sign * sx, sign * sy, -sign * band.z());
        int to = target.layout.mode(mx, my, 0);
        for (int i = 0; i < rows.length; i++) {
          out[to + rows[i]] += in[from + sign * i * ROW];
          out[to + rows[i] + LANES] += sign * in[from + sign * i * ROW + LANES];
        }
      }
    }
  }

  /** The mode in (−n/2, n/2] that equals the given one on n nodes. */
  static int alias(int mode, int n) {
    int index = Math.floorMod(mode, n);
    return index > n / 2 ? index - n : index;
  }
}
