package org.macroion.theory.grid;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.macroion.kernels.Band;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Points;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Workspace.SplitFunction;
import org.macroion.kernels.Workspace.Term;
import org.macroion.theory.Orbital;
import org.macroion.theory.Suspension;

/**
 * What every recipe for one configuration starts from.
 *
 * @param workingBytes the memory that working grids may take
 * @param bytesPerNode what each of the {@link #mostNodes} takes of it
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

  /** The spectra of two levels, and two half-finished transforms. */
  private static final int BYTES_PER_WORKING_NODE = 16;

  /** The same where only one level is held at a time. */
  private static final int BYTES_PER_NODE_OF_ONE_LEVEL = 13;

  private static final int BYTES_PER_LENS_POINT = 140;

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

  /**
   * The grid on which s and d are multiplied. Three nodes per wavelength would be free of aliasing.
   * But ŝ falls so fast that with fewer it stays below about a tenth of the error bound of the
   * cutoff itself. It falls less far, relative to that bound, at a high resolution or κa.
   */
  Shape workingShape(double cutoff) {
    double nodesPerWave = (cutoff + 2 * kappa()) * radius() <= 18 ? 2.55 : 2.8;
    return Band.within(cell(), cutoff).shape(nodesPerWave);
  }

  /** The nodes of the finest grid that a window may take at the given cutoff. */
  long mostNodes(double cutoff) {
    return Band.within(cell(), cutoff).shape(3).nodes();
  }

  double bytes(double cutoff) {
    return (double) bytesPerNode * mostNodes(cutoff)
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
    return mostNodes(cutoff) <= Shape.MAX_NODES && bytes(cutoff) <= workingBytes;
  }

  /** A sum of terms that is undefined nearer than the radius to a centre. */
  SplitFunction withMask(List<Term> terms, double radius) {
    return new SplitFunction(terms, points(), mask(radius));
  }

  /** Marks the nodes nearer than the radius to a centre as undefined. */
  static RadialTable mask(double radius) {
    return RadialTable.of(r -> Double.NaN, radius, 1);
  }
}
