package org.macroion.formats;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;

/** Writes a table for {@code hoomd.md.pair.Table}, and the Python module that loads it. */
public final class HoomdTable {
  /** The module to import. */
  public static final String INPUT = "macroion_table.py";

  private static final String PAIR = "pair.txt";

  private HoomdTable() {}

  /** Leaves out the last row, since HOOMD spaces its rows up to the cutoff but has none there. */
  public static void write(Staging folder, SimulatorUnits units, String header, PairTable pair)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.file(PAIR))) {
      out.write(header + "# r energy force\n");
      for (PairTable.Row row : pair.rows().subList(0, pair.rows().size() - 1)) {
        out.write(row.text(units) + "\n");
      }
    }
    Files.writeString(folder.file(INPUT), header + module(units.length(pair.last().r())));
  }

  private static String module(double cutoff) {
    return """
      from pathlib import Path

      import hoomd
      import numpy


      def pair_force(nlist, particle_type="A"):
          r, energy, force = numpy.loadtxt(Path(__file__).with_name("%s"), unpack=True)
          table = hoomd.md.pair.Table(nlist=nlist)
          pair = (particle_type, particle_type)
          table.params[pair] = dict(r_min=r[0], U=energy, F=force)
          table.r_cut[pair] = %s
          return table
      """
        .formatted(PAIR, cutoff);
  }
}
