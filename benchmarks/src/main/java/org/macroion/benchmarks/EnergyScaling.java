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

  private EnergyScaling() {}

  public static void main(String[] args) {
    System.out.println("| colloids | working grid | planned GB | error estimate | seconds |");
    System.out.println("|---|---|---|---|---|");
    try (Backend backend = Backends.bestCpu().backend()) {
      double small = fastest(backend, 10_000, 4);
      double large = fastest(backend, 100_000, 2);
      System.out.printf(Locale.ROOT, "%nratio: %.1f%n", large / small);
    }
  }

  /** Planning is timed too. The first run also compiles the code, so the fastest one counts. */
  private static double fastest(Backend backend, int count, int runs) {
    Configuration fluid = Fluids.of(count, STATE.volumeFraction());
    double best = Double.POSITIVE_INFINITY;
    String row = "";
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      EnergyJob job =
          new EnergyJob(STATE, fluid, true, 1e-3, false, Runtime.getRuntime().maxMemory());
      Energy energy = job.run(backend, Cancellation.NEVER, (stage, fraction) -> {});
      best = Math.min(best, (System.nanoTime() - start) / 1e9);
      row =
          String.format(
              Locale.ROOT,
              "| %,d | %s | %.1f | %.0e | %.1f |",
              count,
              energy.workingShape(),
              job.memoryBytes() / 1e9,
              energy.errorEstimate(),
              best);
    }
    System.out.println(row);
    return best;
  }
}
