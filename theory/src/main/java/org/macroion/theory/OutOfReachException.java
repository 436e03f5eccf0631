package org.macroion.theory;

import java.util.OptionalDouble;

/** A valid job that needs more memory or more digits than there are. */
public final class OutOfReachException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final double bestTolerance;

  /** For a job that no tolerance would bring within reach. */
  public OutOfReachException(String message) {
    this(message, Double.NaN);
  }

  public OutOfReachException(String message, double bestTolerance) {
    super(message);
    this.bestTolerance = bestTolerance;
  }

  /** The tightest tolerance at which the job is expected to run, if there is one. */
  public OptionalDouble bestTolerance() {
    return Double.isNaN(bestTolerance) ? OptionalDouble.empty() : OptionalDouble.of(bestTolerance);
  }
}
