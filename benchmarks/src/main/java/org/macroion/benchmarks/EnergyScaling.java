package org.macroion.benchmarks;

import java.util.Locale;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Backends;
import org.macroion.kernels.Cancellation;
import org.macroion.theory.Expansion;
import org.macroion.theory.Suspension;
import org.macroion.theory.grid.Configuration;
import org.macroion.theory.grid.Energy;
import org.macroion.theory.grid.EnergyJob;

/** Times energy and forces for 10,000 and 100,000 colloids at the same density. */
public final class EnergyScaling {
  private static final Suspension STATE =
      new Suspension(Fluids.DIAMETER, 100, 0.1, 1e-6, 1, 0.714, Expansion.PUBLISHED);

  private static final int RUNS = 4;

  private EnergyScaling() {}

  public static void main(String[] args) {
    System.out.println(
        "| colloids | working grid | planned GB | error estimate | first run, s | fastest, s |");
    System.out.println("|---|---|---|---|---|---|");
    try (Backend backend = Backends.bestCpu().backend()) {
      double small = fastest(backend, 10_000);
      double large = fastest(backend, 100_000);
      System.out.printf(Locale.ROOT, "%nratio: %.1f%n", large / small);
    }
  }

  /**
   * Planning is timed too. Early runs also compile the code and grow the heap, so the fastest
   * counts.
   */
  private static double fastest(Backend backend, int count) {
    Configuration fluid = Fluids.of(count, STATE.volumeFraction());
    double best = Double.POSITIVE_INFINITY;
    double first = 0;
    String row = "";
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      EnergyJob job =
          new EnergyJob(STATE, fluid, true, 1e-3, false, Runtime.getRuntime().maxMemory());
      Energy energy = job.run(backend, Cancellation.NEVER, (stage, fraction) -> {});
      best = Math.min(best, (System.nanoTime() - start) / 1e9);
      first = run == 0 ? best : first;
      row =
          String.format(
              Locale.ROOT,
              "| %,d | %s | %.1f | %.0e | %.1f | %.2f |",
              count,
              energy.workingShape(),
              job.memoryBytes() / 1e9,
              energy.errorEstimate(),
              first,
              best);
    }
    System.out.println(row);
    return best;
  }
}
