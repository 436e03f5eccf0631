package org.macroion.formats;

import java.util.ArrayList;
import java.util.List;

/**
 * The bins of LAMMPS' {@code threebody/table} for one kind of particle. A triangle is seen from one
 * vertex, as two arms r₁₂ ≤ r₁₃ and the angle between them. The arms have {@code count} nodes from
 * {@code firstNm} to {@code lastNm}, and the angle has twice as many bins from 0 to π.
 */
public record TripletBins(double firstNm, double lastNm, int count) {
  /** Two arms in nm, and their angle in radians. */
  public record Vertex(double r12, double r13, double angle) {
    /** The side that faces the vertex. */
    public double r23() {
      return Math.hypot(r13 - r12 * Math.cos(angle), r12 * Math.sin(angle));
    }
  }

  public double widthNm() {
    return (lastNm - firstNm) / (count - 1);
  }

  /** The centres of all bins, in the order of the file: the angle runs fastest, then r₁₃. */
  public List<Vertex> centres() {
    var centres = new ArrayList<Vertex>();
    for (int i = 0; i < count; i++) {
      for (int j = i; j < count; j++) {
        for (int k = 0; k < 2 * count; k++) {
          centres.add(
              new Vertex(firstNm + i * widthNm(), firstNm + j * widthNm(), (k + 0.5) * arc()));
        }
      }
    }
    return centres;
  }

  /** The eight corners of the bin with this centre. */
  public List<Vertex> corners(Vertex centre) {
    var corners = new ArrayList<Vertex>();
    for (int bits = 0; bits < 8; bits++) {
      corners.add(
          new Vertex(
              centre.r12() + ((bits & 1) - 0.5) * widthNm(),
              centre.r13() + (((bits >> 1) & 1) - 0.5) * widthNm(),
              centre.angle() + ((bits >> 2) - 0.5) * arc()));
    }
    return corners;
  }

  private double arc() {
    return Math.PI / (2 * count);
  }
}
