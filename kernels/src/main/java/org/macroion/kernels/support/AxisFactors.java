package org.macroion.kernels.support;

import java.util.Arrays;
import org.macroion.kernels.Band;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Window;

/** The factor x[|m₀|] y[|m₁|] z[|m₂|] of each mode of a band. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record AxisFactors(double[] x, double[] y, double[] z) {
  /** The same factor for all modes. */
  public static AxisFactors constant(Band band, double value) {
    return new AxisFactors(filled(band.x(), value), filled(band.y(), 1), filled(band.z(), 1));
  }

  /** The scale over the window's transform, which undoes the blur of spreading or gathering. */
  public static AxisFactors deconvolving(Window window, Band band, Shape shape, double scale) {
    return new AxisFactors(
        reciprocals(window, band.x(), shape.nx(), scale),
        reciprocals(window, band.y(), shape.ny(), 1),
        reciprocals(window, band.z(), shape.nz(), 1));
  }

  private static double[] filled(int highest, double value) {
    double[] factors = new double[highest + 1];
    Arrays.fill(factors, value);
    return factors;
  }

  private static double[] reciprocals(Window window, int highest, int nodes, double scale) {
    double[] factors = new double[highest + 1];
    Arrays.setAll(factors, mode -> scale / window.transform((double) mode / nodes));
    return factors;
  }
}
