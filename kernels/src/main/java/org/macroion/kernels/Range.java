package org.macroion.kernels;

/** The extremes of a set of values. An empty set has min = +∞ and max = −∞. */
public record Range(double min, double max) {
  public Range union(Range other) {
    return new Range(Math.min(min, other.min), Math.max(max, other.max));
  }

  /** The largest magnitude, or zero for an empty set. */
  public double largestMagnitude() {
    return min > max ? 0 : Math.max(Math.abs(min), Math.abs(max));
  }
}
