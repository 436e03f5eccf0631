package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.Rows.LANES;
import static org.macroion.kernels.cpu.Rows.ORIGIN;

import java.util.Arrays;
import org.macroion.kernels.RadialTable;

/**
 * A function of |k| on one column of modes at a time. In an orthorhombic cell each value serves
 * four modes, ±m₀ in the columns ±m₂. An instance serves one thread.
 */
final class ColumnFactors {
  /** One factor per lane for each m₀, from {@link #index} on. */
  final double[] values;

  private final Layout layout;
  private final RadialTable table;
  private int current = -1;

  ColumnFactors(Layout layout, RadialTable table) {
    this.layout = layout;
    this.table = table;
    values = Rows.tile(layout.band.x() + 1L);
  }

  int index(int mx) {
    return ORIGIN + (layout.mirrored ? Math.abs(mx) : mx + layout.band.x()) * LANES;
  }

  /** Evaluates the rows up to the given |m₀|, which must be the same in mirror images. */
  void moveTo(int column, int highest) {
    int block = layout.block(column);
    int mz = layout.mirrored ? Math.abs(layout.mz(column)) : layout.mz(column);
    if (current == layout.column(block, mz)) {
      return;
    }
    current = layout.column(block, mz);
    int lowest = layout.mirrored ? 0 : -highest;
    if (layout.lanes(block) < LANES) {
      Arrays.fill(values, 0);
    }
    for (int lane = 0; lane < layout.lanes(block); lane++) {
      int my = block * LANES + lane;
      double line = layout.metric.lineSquared(mz, my);
      double offset = lowest - layout.metric.lineCentre(mz, my);
      for (int at = index(lowest) + lane; at <= index(highest) + lane; at += LANES) {
        values[at] = table.at(layout.metric.length(line, offset));
        offset++;
      }
    }
  }
}
