package org.macroion.kernels.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.macroion.kernels.cpu.FftEngine;
import org.macroion.kernels.cpu.TileFft;

/** Transforms all lines of a tile at once, in vectors of the processor's own width. */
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
      double[] source, int from, double[] factors, int at, double[] target, int to) {
    for (int i = 0; i < LANES; i += WIDTH) {
      DoubleVector f = DoubleVector.fromArray(SPECIES, factors, at + i);
      DoubleVector.fromArray(SPECIES, source, from + i).mul(f).intoArray(target, to + i);
      DoubleVector.fromArray(SPECIES, source, from + LANES + i)
          .mul(f)
          .intoArray(target, to + LANES + i);
    }
  }
}
