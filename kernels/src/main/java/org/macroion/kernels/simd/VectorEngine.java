package org.macroion.kernels.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.macroion.kernels.cpu.FftEngine;
import org.macroion.kernels.cpu.TileFft;

/**
 * Works on all lanes of a row at once, in vectors of the processor's own width.
 *
 * <p>No code in this package uses masks or shuffles. On Java 17 a transpose made of them was slower
 * than scalar code, and could keep the compiler from turning other loops into vector instructions.
 */
final class VectorEngine implements FftEngine {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  static final int WIDTH = SPECIES.length();

  @Override
  public String description() {
    return "Vector API with " + SPECIES.vectorBitSize() + "-bit vectors";
  }

  @Override
  public TileFft plan(int length) {
    return MixedRadixFft.supports(length) ? new MixedRadixFft(length) : new BluesteinFft(length);
  }

  @Override
  public void copyRow(double[] source, int from, double[] target, int to) {
    for (int i = 0; i < ROW; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, source, from + i).intoArray(target, to + i);
    }
  }

  @Override
  public void clearRow(double[] target, int to) {
    for (int i = 0; i < ROW; i += WIDTH) {
      DoubleVector.zero(SPECIES).intoArray(target, to + i);
    }
  }

  @Override
  public void addRow(double[] source, int from, double[] target, int to) {
    for (int i = 0; i < ROW; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, source, from + i)
          .add(DoubleVector.fromArray(SPECIES, target, to + i))
          .intoArray(target, to + i);
    }
  }

  @Override
  public void scaleRow(
      double[] source, int from, double[] factors, int at, double common, double[] target, int to) {
    for (int i = 0; i < LANES; i += WIDTH) {
      DoubleVector f = DoubleVector.fromArray(SPECIES, factors, at + i).mul(common);
      DoubleVector.fromArray(SPECIES, source, from + i).mul(f).intoArray(target, to + i);
      DoubleVector.fromArray(SPECIES, source, from + LANES + i)
          .mul(f)
          .intoArray(target, to + LANES + i);
    }
  }

  @Override
  public void addScaledRow(
      double[] source, int from, double[] factors, int at, double[] target, int to) {
    for (int i = 0; i < ROW; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, source, from + i)
          .mul(DoubleVector.fromArray(SPECIES, factors, at + (i & (LANES - 1))))
          .add(DoubleVector.fromArray(SPECIES, target, to + i))
          .intoArray(target, to + i);
    }
  }

  @Override
  public void addProductRow(double[] a, int atA, double[] b, int atB, double[] sums) {
    for (int i = 0; i < ROW; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, a, atA + i)
          .mul(DoubleVector.fromArray(SPECIES, b, atB + i))
          .add(DoubleVector.fromArray(SPECIES, sums, i))
          .intoArray(sums, i);
    }
  }

  @Override
  public void multiplyRows(
      double[] a, double[] b, int from, double[] square, double[] cross, int to) {
    for (int i = 0; i < ROW; i += WIDTH) {
      DoubleVector value = DoubleVector.fromArray(SPECIES, a, from + i);
      value.mul(value).intoArray(square, to + i);
      value.mul(DoubleVector.fromArray(SPECIES, b, from + i)).intoArray(cross, to + i);
    }
  }

  @Override
  public void separate(double[] c, int plus, int minus, double[] target, int to) {
    for (int i = 0; i < LANES; i += WIDTH) {
      DoubleVector pr = DoubleVector.fromArray(SPECIES, c, plus + i);
      DoubleVector pi = DoubleVector.fromArray(SPECIES, c, plus + LANES + i);
      DoubleVector mr = DoubleVector.fromArray(SPECIES, c, minus + i);
      DoubleVector mi = DoubleVector.fromArray(SPECIES, c, minus + LANES + i);
      pr.add(mr).intoArray(target, to + i);
      pi.sub(mi).intoArray(target, to + LANES + i);
      pi.add(mi).intoArray(target, to + ROW + i);
      mr.sub(pr).intoArray(target, to + ROW + LANES + i);
    }
  }

  @Override
  public void join(double[] source, int from, double[] c, int plus, int minus) {
    for (int i = 0; i < LANES; i += WIDTH) {
      DoubleVector ar = DoubleVector.fromArray(SPECIES, source, from + i);
      DoubleVector ai = DoubleVector.fromArray(SPECIES, source, from + LANES + i);
      DoubleVector br = DoubleVector.fromArray(SPECIES, source, from + ROW + i);
      DoubleVector bi = DoubleVector.fromArray(SPECIES, source, from + ROW + LANES + i);
      ar.sub(bi).intoArray(c, plus + i);
      br.add(ai).intoArray(c, plus + LANES + i);
      ar.add(bi).intoArray(c, minus + i);
      br.sub(ai).intoArray(c, minus + LANES + i);
    }
  }

  /** Two vectors at a time, since each step of Horner's rule waits for the last. */
  @Override
  public void polynomials(double[] powers, int from, int step, double t, double[] values) {
    for (int i = 0; i < LANES; i += WIDTH) {
      DoubleVector low = DoubleVector.zero(SPECIES);
      DoubleVector high = DoubleVector.zero(SPECIES);
      for (int at = powers.length - step + from + i; at >= 0; at -= step) {
        low = low.mul(t).add(DoubleVector.fromArray(SPECIES, powers, at));
        high = high.mul(t).add(DoubleVector.fromArray(SPECIES, powers, at + LANES));
      }
      low.intoArray(values, i);
      high.intoArray(values, LANES + i);
    }
  }

  @Override
  public void spreadRow(
      double[] row,
      double scale,
      double[] weights,
      int count,
      double[] tile,
      int[] starts,
      int first) {
    for (int i = 0; i < ROW; i += WIDTH) {
      DoubleVector scaled = DoubleVector.fromArray(SPECIES, row, i).mul(scale);
      for (int j = 0; j < count; j++) {
        int at = starts[first + j] + i;
        scaled.mul(weights[j]).add(DoubleVector.fromArray(SPECIES, tile, at)).intoArray(tile, at);
      }
    }
  }

  @Override
  public void gatherRow(
      double[] tile, int[] starts, int first, double[] weights, int count, double[] sum) {
    for (int i = 0; i < ROW; i += WIDTH) {
      DoubleVector total = DoubleVector.zero(SPECIES);
      for (int j = 0; j < count; j++) {
        int at = starts[first + j] + i;
        total = total.add(DoubleVector.fromArray(SPECIES, tile, at).mul(weights[j]));
      }
      total.intoArray(sum, i);
    }
  }
}
