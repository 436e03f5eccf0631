package org.macroion.theory.grid;

import java.util.List;
import org.macroion.kernels.Shape;
import org.macroion.theory.Warning;

/**
 * The energy of a periodic configuration, per box.
 *
 * @param plasma the ideal free energy of the microions, which is no part of {@link #total}
 * @param forces x, y and z for each macroion in kT/nm, or none if they were not asked for
 * @param errorEstimate the largest relative error among the terms and the forces
 * @param workingShape the finest grid that was used
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and forces are large.
public record Energy(
    double pairLinear,
    double pairCorrection,
    double triplet,
    double volumeLinear,
    double volumeCorrection,
    double plasma,
    double[] forces,
    double errorEstimate,
    Shape workingShape,
    List<Warning> warnings) {

  /** The pair, triplet and volume energy together. */
  public double total() {
    return pairLinear + pairCorrection + triplet + volumeLinear + volumeCorrection;
  }
}
