package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.FftEngine.LANES;
import static org.macroion.kernels.cpu.FftEngine.ORIGIN;
import static org.macroion.kernels.cpu.FftEngine.ROW;

import org.macroion.kernels.Band;

/**
 * How the modes of a band lie in an array: plane by plane along x, in each plane one tile per block
 * of {@link FftEngine#LANES} values of m₁, and in each tile one row per m₂. The function is real,
 * so only m₁ ≥ 0 is kept. A plane stands for a mode in a spectrum, and for a node halfway through a
 * transform.
 */
final class Layout {
  final Band band;
  final int blocks;
  final int rowsPerPlane;
  private final int planeStride;

  Layout(Band band) {
    this.band = band;
    blocks = band.y() / LANES + 1;
    // An odd number of rows spreads a line along x over all sets of the cache.
    planeStride = Storage.checkedLength((double) ((blocks * (2L * band.z() + 1)) | 1) * ROW);
    rowsPerPlane = blocks * (2 * band.z() + 1);
  }

  int length(int planes) {
    return Storage.checkedLength(ORIGIN + (double) planes * planeStride);
  }

  int plane(int index) {
    return ORIGIN + index * planeStride;
  }

  /** Where the plane of a mode starts in a spectrum. */
  int modePlane(int mx) {
    return plane(mx + band.x());
  }

  /** Where a row starts within its plane. */
  int row(int block, int mz) {
    return (block * (2 * band.z() + 1) + mz + band.z()) * ROW;
  }

  /** The index of a mode's real part in a spectrum. The imaginary part is LANES further on. */
  int mode(int mx, int my, int mz) {
    return modePlane(mx) + row(my / LANES, mz) + my % LANES;
  }
}
