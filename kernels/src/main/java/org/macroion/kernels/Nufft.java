package org.macroion.kernels;

import java.util.Arrays;
import java.util.List;

/**
 * Fourier sums between scattered points and a band of modes, in O(points + modes · log modes), on
 * any back end. Each point's plane wave is right to {@link Window#error()}.
 */
public final class Nufft {
  private Nufft() {}

  /** The coefficients (1/V) Σ weight · exp(−ik·R) of the points' number density. */
  public static Spectrum density(Workspace workspace, Points points, Band band, Window window) {
    return workspace.shared(
        List.of(workspace.cell(), points, band, window),
        band,
        () -> spreadAndTransform(workspace, points, band, window));
  }

  private static Spectrum spreadAndTransform(
      Workspace workspace, Points points, Band band, Window window) {
    Shape shape = band.productShape();
    Spectrum spectrum;
    try (Grid grid = workspace.spread(points, window, shape)) {
      spectrum = workspace.forward(grid, band);
    }
    deconvolve(workspace, spectrum, window, (double) shape.nodes() / workspace.cell().volume());
    return spectrum;
  }

  /**
   * The function and its Cartesian gradient at each point. The points' weights play no part.
   *
   * <p>This <b>overwrites the spectrum</b>, which the caller still has to close. The gradient is
   * that of the window, so its error is that of the value times the grid's wave number, 2π/spacing.
   *
   * @return four numbers per point: value, ∂x, ∂y, ∂z
   */
  public static double[] evaluate(
      Workspace workspace, Spectrum spectrum, Points points, Window window) {
    deconvolve(workspace, spectrum, window, 1);
    try (Grid grid = workspace.inverse(spectrum, spectrum.band().productShape())) {
      return workspace.gather(grid, points, window);
    }
  }

  private static void deconvolve(
      Workspace workspace, Spectrum spectrum, Window window, double scale) {
    Band band = spectrum.band();
    Shape shape = band.productShape();
    workspace.scaleAxes(
        spectrum,
        reciprocals(window, band.x(), shape.nx(), scale),
        reciprocals(window, band.y(), shape.ny(), 1),
        reciprocals(window, band.z(), shape.nz(), 1));
  }

  private static double[] reciprocals(Window window, int highest, int nodes, double scale) {
    double[] factors = new double[highest + 1];
    Arrays.setAll(factors, mode -> scale / window.transform((double) mode / nodes));
    return factors;
  }
}
