package org.macroion.kernels.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.macroion.kernels.cpu.FftEngine;
import org.macroion.kernels.cpu.TileFft;

/**
 * Works on all lanes of a row at once, in vectors of the processor's own width.
 *
 * <p>There is no transpose: on Java 17 one made of shuffles and blends is slower than scalar code.
 */
final class VectorEngine implements FftEngine {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  static final int WIDTH = SPECIES.length();

  static {
    showEveryOperator();
  }

  /**
   * The JDK's own vector code is shared by all operators. If the compiler first sees only some of
   * them, it guesses wrong once, and from then on Java 17 boxes the vectors of every long method,
   * which makes transforms three times slower for good. So it is shown all of them from the start.
   */
  private static void showEveryOperator() {
    double[] row = new double[WIDTH];
    for (int i = 0; i < 2000; i++) {
      DoubleVector vector = DoubleVector.fromArray(SPECIES, row, 0);
      vector.add(vector).sub(vector).mul(0.5).intoArray(row, 0);
    }
  }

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
  public void polynomials(double[] powers, int from, int step, double t, double[] target, int to) {
    for (int i = 0; i < LANES; i += WIDTH) {
      DoubleVector low = DoubleVector.zero(SPECIES);
      DoubleVector high = DoubleVector.zero(SPECIES);
      for (int at = powers.length - step + from + i; at >= 0; at -= step) {
        low = low.mul(t).add(DoubleVector.fromArray(SPECIES, powers, at));
        high = high.mul(t).add(DoubleVector.fromArray(SPECIES, powers, at + LANES));
      }
      low.intoArray(target, to + i);
      high.intoArray(target, to + LANES + i);
    }
  }

  @Override
  public void spreadRows(
      double[] weights, int at, double scale, int count, double[] tile, int[] starts, int first) {
    for (int i = 0; i < LANES; i += WIDTH) {
      DoubleVector low = DoubleVector.fromArray(SPECIES, weights, at + ROW + i).mul(scale);
      DoubleVector high = DoubleVector.fromArray(SPECIES, weights, at + ROW + LANES + i).mul(scale);
      for (int j = 0; j < count; j++) {
        int to = starts[first + j] + i;
        double weight = weights[at + j];
        low.mul(weight).add(DoubleVector.fromArray(SPECIES, tile, to)).intoArray(tile, to);
        high.mul(weight)
            .add(DoubleVector.fromArray(SPECIES, tile, to + LANES))
            .intoArray(tile, to + LANES);
      }
    }
  }

  @Override
  public void gatherRows(
      double[] weights,
      double[] slopes,
      int at,
      int count,
      double[] tile,
      int[] starts,
      int first,
      double[] sums) {
    for (int i = 0; i < LANES; i += WIDTH) {
      DoubleVector low = DoubleVector.zero(SPECIES);
      DoubleVector high = low;
      DoubleVector lowAcross = low;
      DoubleVector highAcross = low;
      for (int j = 0; j < count; j++) {
        DoubleVector a = DoubleVector.fromArray(SPECIES, tile, starts[first + j] + i);
        DoubleVector b = DoubleVector.fromArray(SPECIES, tile, starts[first + j] + LANES + i);
        low = a.mul(weights[at + j]).add(low);
        high = b.mul(weights[at + j]).add(high);
        lowAcross = a.mul(slopes[at + j]).add(lowAcross);
        highAcross = b.mul(slopes[at + j]).add(highAcross);
      }
      DoubleVector a = DoubleVector.fromArray(SPECIES, weights, at + ROW + i);
      DoubleVector b = DoubleVector.fromArray(SPECIES, weights, at + ROW + LANES + i);
      a.mul(low).add(b.mul(high)).intoArray(sums, i);
      a.mul(lowAcross).add(b.mul(highAcross)).intoArray(sums, LANES + i);
      a = DoubleVector.fromArray(SPECIES, slopes, at + ROW + i);
      b = DoubleVector.fromArray(SPECIES, slopes, at + ROW + LANES + i);
      a.mul(low).add(b.mul(high)).intoArray(sums, ROW + i);
    }
  }
}
