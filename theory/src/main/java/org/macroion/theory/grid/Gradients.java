package org.macroion.theory.grid;

import java.util.List;
import org.macroion.kernels.Nufft;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Window;
import org.macroion.kernels.Workspace;

/** Reads the forces on the macroions off a band-limited potential. */
final class Gradients {
  private Gradients() {}

  /** Subtracts the potential's gradient at each centre from its force. */
  static void subtract(
      Workspace work,
      Problem problem,
      Spectrum potential,
      double cutoff,
      Window window,
      double[] forces) {
    if (forces.length == 0 || cutoff == 0) {
      return;
    }
    // Under weak screening the mean dwarfs the rest, and the window would give it a false gradient.
    RadialTable withoutMean =
        RadialTable.ofWaveNumber(k -> k == 0 ? 0 : 1, problem.cell(), cutoff, cutoff);
    try (Spectrum varying = work.combine(List.of(new Workspace.Term(potential, withoutMean)))) {
      double[] gathered = Nufft.evaluate(work, varying, problem.points(), window);
      for (int i = 0; i < forces.length; i++) {
        forces[i] -= gathered[i / 3 * 4 + 1 + i % 3];
      }
    }
  }
}
