package org.macroion.kernels;

/** The Fourier modes m with |m₀| ≤ x, |m₁| ≤ y and |m₂| ≤ z. */
public record Band(int x, int y, int z) {
  /** Far above any band that fits in memory, and low enough that sizes do not overflow. */
  private static final int WIDEST = 1 << 20;

  public Band {
    if (x < 0 || y < 0 || z < 0) {
      throw new IllegalArgumentException("negative band " + x + ", " + y + ", " + z);
    }
  }

  /** The smallest band that holds every wave vector of the cell with |k| ≤ cutoff. */
  public static Band within(Cell cell, double cutoff) {
    return new Band(highest(cell, 0, cutoff), highest(cell, 1, cutoff), highest(cell, 2, cutoff));
  }

  private static int highest(Cell cell, int axis, double cutoff) {
    return (int) Math.min(WIDEST, cutoff * cell.length(axis) / (2 * Math.PI));
  }

  public int highest(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }

  /** The smallest band that holds this one and the other. */
  public Band union(Band other) {
    return new Band(Math.max(x, other.x), Math.max(y, other.y), Math.max(z, other.z));
  }

  /**
   * A fast shape of at least 3m + 1 nodes per axis, for highest mode m. On it the product of two
   * functions of this band aliases only onto modes outside the band.
   */
  public Shape productShape() {
    return new Shape(
        Shape.fastSize(3 * x + 1), Shape.fastSize(3 * y + 1), Shape.fastSize(3 * z + 1));
  }
}
