package org.macroion.formats;

import java.util.List;

/**
 * A pair potential at evenly spaced distances, the last of which is the cutoff.
 *
 * @param contactNm the distance from which the table must be accurate
 */
public record PairTable(double contactNm, List<Row> rows) {
  /** A distance in nm, the energy in kT, and the force in kT/nm, positive if it repels. */
  public record Row(double r, double energy, double force) {
    String text(SimulatorUnits units) {
      return units.length(r) + " " + units.energy(energy) + " " + units.force(force);
    }
  }

  public Row first() {
    return rows.get(0);
  }

  public Row last() {
    return rows.get(rows.size() - 1);
  }
}
