package org.macroion.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Backends;
import org.macroion.kernels.Band;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Points;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Window;
import org.macroion.kernels.Workspace;

class SharedSpectraTest {
  private static final Cell CELL = Cell.orthorhombic(3, 4, 5);
  private static final Window WINDOW = new Window(8);

  @Test
  void aSpectrumIsKeptFromItsSecondUse() {
    SharedSpectra shared = new SharedSpectra();
    double[][] values = {{1, 2}, {3}};
    shared.offer("key", values);
    assertThat(shared.find("key")).isNull();
    shared.offer("key", values);
    values[1][0] = 0;
    assertThat(shared.find("key")).isDeepEqualTo(new double[][] {{1, 2}, {3}});
    assertThat(shared.find("other")).isNull();
  }

  @Test
  void laterJobsGetTheSameSpectrumAndCannotSpoilIt() {
    List<double[]> results = new ArrayList<>();
    try (Backend backend = Backends.open("jtransforms");
        Workspace keepsItBusy = backend.open(CELL, Cancellation.NEVER)) {
      for (int job = 0; job < 5; job++) {
        try (Workspace work = backend.open(CELL, Cancellation.NEVER)) {
          results.add(useAndSpoil(work, 1));
        }
      }
      assertThat(useAndSpoil(keepsItBusy, 2)).isNotEqualTo(results.get(0));
    }
    assertThat(results).allSatisfy(result -> assertThat(result).containsExactly(results.get(0)));
  }

  private static double[] useAndSpoil(Workspace work, double x) {
    Points points = Points.of(CELL, new double[] {x, 1, 2, 0, 3, 1});
    Spectrum spectrum = work.density(points, new Band(3, 4, 5), WINDOW);
    double[] values =
        work.evaluate(List.of(new Workspace.Term(spectrum, RadialTable.ONE)), points, WINDOW);
    work.scaleAxes(spectrum, new double[4], new double[5], new double[6]);
    return values;
  }
}
