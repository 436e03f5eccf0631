package org.macroion.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharedSpectraTest {
  private static final Cell CELL = Cell.orthorhombic(3, 4, 5);
  private static final Band BAND = new Band(3, 4, 5);
  private static final Window WINDOW = new Window(8);

  private static Points points(double x) {
    return Points.of(CELL, new double[] {x, 1, 2, 0, 3, 1});
  }

  @Test
  void laterJobsReuseASpectrumAndCannotSpoilIt() {
    int[] computed = {0};
    List<double[]> results = new ArrayList<>();
    try (Backend backend = Backends.open("jtransforms");
        Workspace keepsItBusy = backend.open(CELL, Cancellation.NEVER)) {
      for (int job = 0; job < 5; job++) {
        try (Workspace work = backend.open(keepsItBusy.cell(), Cancellation.NEVER)) {
          Spectrum spectrum =
              work.shared(
                  "key",
                  BAND,
                  () -> {
                    computed[0]++;
                    return Nufft.density(work, points(1), BAND, WINDOW);
                  });
          // This overwrites the spectrum.
          results.add(Nufft.evaluate(work, spectrum, points(1), WINDOW));
        }
      }
      Spectrum other = Nufft.density(keepsItBusy, points(2), BAND, WINDOW);
      assertThat(Nufft.evaluate(keepsItBusy, other, points(1), WINDOW))
          .isNotEqualTo(results.get(0));
    }
    assertThat(computed[0]).isEqualTo(2);
    assertThat(results).allSatisfy(result -> assertThat(result).containsExactly(results.get(0)));
  }
}
