package org.macroion.theory.grid;

import java.util.function.DoubleConsumer;
import org.macroion.kernels.Band;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Points;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.theory.Orbital;
import org.macroion.theory.Suspension;

/**
 * What every recipe for one configuration starts from.
 *
 * @param workingBytes the memory that working grids may take
 * @param bytesPerNode what each node of a working grid takes of it
 */
record Problem(
    Suspension suspension,
    Orbital orbital,
    Configuration configuration,
    Packing packing,
    long workingBytes,
    int bytesPerNode,
    Growth growth) {

  /** How a running job may pass its planned memory. It is set once planning is over. */
  static final class Growth {
    /** Hears of the bytes of each working grid that is chosen, before it is made. */
    DoubleConsumer listener = bytes -> {};

    /** Bounds the grids of sums, which can always trade memory for a longer reach. */
    double sumBytes = Double.POSITIVE_INFINITY;
  }

  /** Two real grids, the transform's scratch, and the spectra of two levels. */
  static final int BYTES_PER_WORKING_NODE = 44;

  /** The same where only one level is held at a time. */
  private static final int BYTES_PER_NODE_OF_ONE_LEVEL = 28;

  private static final int BYTES_PER_LENS_POINT = 120;

  static Problem of(
      Suspension suspension, Configuration configuration, boolean allowOverlap, long workingBytes) {
    Packing packing = new Packing(configuration, suspension.diameter(), allowOverlap);
    return new Problem(
        suspension,
        new Orbital(suspension),
        configuration,
        packing,
        workingBytes,
        BYTES_PER_WORKING_NODE,
        new Growth());
  }

  /** For work that frees each resolution's spectra before it starts the next. */
  Problem oneLevelAtATime() {
    return new Problem(
        suspension,
        orbital,
        configuration,
        packing,
        workingBytes,
        BYTES_PER_NODE_OF_ONE_LEVEL,
        growth);
  }

  /** The mean of ρ₀ over the cell. */
  double meanDensity() {
    return configuration.numberDensity() * suspension.counterionsPerMacroion();
  }

  Cell cell() {
    return configuration.cell();
  }

  Points points() {
    return configuration.points();
  }

  double kappa() {
    return suspension.kappa();
  }

  double radius() {
    return suspension.radius();
  }

  /** The grid on which functions with the given cutoff are multiplied. */
  Shape workingShape(double cutoff) {
    return Band.within(cell(), cutoff).productShape();
  }

  double bytes(double cutoff) {
    return (double) bytesPerNode * workingShape(cutoff).nodes()
        + BYTES_PER_LENS_POINT * Lenses.count(this, cutoff * radius());
  }

  /** Announces a working grid that is about to be made. */
  void claim(double cutoff) {
    growth.listener.accept(bytes(cutoff));
  }

  /** Whether a sum may use this grid. */
  boolean fits(double cutoff) {
    return canClaim(cutoff) && bytes(cutoff) <= growth.sumBytes;
  }

  boolean canClaim(double cutoff) {
    return workingShape(cutoff).nodes() <= Shape.MAX_NODES && bytes(cutoff) <= workingBytes;
  }

  /** Marks the nodes nearer than the radius to a centre as undefined. */
  static RadialTable mask(double radius) {
    return RadialTable.of(r -> Double.NaN, radius, 1);
  }
}
