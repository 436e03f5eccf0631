package org.macroion.client;

import org.macroion.v1.Result;

/** The answer to one energy job. */
public final class FrameEnergy {
  private final Result result;
  private final double[] forces;

  FrameEnergy(Result result, double[] forces) {
    this.result = result;
    this.forces = forces;
  }

  /** The warnings and, in {@link Result#getEnergy}, the terms of the energy. */
  public Result result() {
    return result;
  }

  /** x, y, z of each macroion's force in turn, in kT/nm, not copied. Empty unless asked for. */
  public double[] forces() {
    return forces;
  }
}
