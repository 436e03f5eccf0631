package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.macroion.client.FrameEnergy;
import org.macroion.client.Grids;
import org.macroion.client.MacroionClient;
import org.macroion.v1.EnergyJob;
import org.macroion.v1.EnergyResult;
import org.macroion.v1.Expansion;
import org.macroion.v1.GridHeader;
import org.macroion.v1.GridInput;
import org.macroion.v1.GridJob;
import org.macroion.v1.Quantity;
import org.macroion.v1.RespondJob;
import org.macroion.v1.State;

/** Checks of whole jobs that every back end must pass. */
final class GridRecipes {
  private static final double LENGTH = 800;

  private GridRecipes() {}

  static EnergyJob.Builder dimerEnergy() {
    GridJob.Builder dimer = Fixtures.dimer(1);
    return EnergyJob.newBuilder()
        .setSuspension(dimer.getSuspension())
        .setConfiguration(dimer.getConfiguration());
  }

  /** The values come from independent sums over images. */
  static void checkDimerEnergy(MacroionClient client, String backend) {
    FrameEnergy answer = client.energy(dimerEnergy().setForces(true).setBackend(backend).build());
    EnergyResult energy = answer.result().getEnergy();
    assertThat(energy.getBackend()).isEqualTo(backend);
    assertThat(energy.getMacroions()).isEqualTo(2);
    assertThat(energy.getErrorEstimate()).isBetween(0.0, 1e-4);
    assertThat(energy.getPairLinearKt()).isCloseTo(156.32140640181242, withinPercentage(0.01));
    assertThat(energy.getPairCorrectionKt()).isCloseTo(22.910244031982984, withinPercentage(0.01));
    assertThat(energy.getTripletKt()).isCloseTo(-44.173009116341404, withinPercentage(0.01));
    double f = 0.285942885055;
    assertThat(answer.forces())
        .containsExactly(new double[] {-f, -f, -f, f, f, f}, within(1e-4 * f));

    var each = client.state(answer.result().getSuspension()).getVolumeEnergy();
    assertThat(energy.getVolumeLinearKt()).isEqualTo(2 * each.getLinearKt());
    assertThat(energy.getVolumeCorrectionKt()).isEqualTo(2 * each.getCorrectionKt());
    assertThat(energy.getPlasmaKt()).isEqualTo(2 * each.getPlasmaKt());
    assertThat(energy.getTotalKt())
        .isCloseTo(135.0586413 + 2 * (each.getLinearKt() + each.getCorrectionKt()), within(0.03));
  }

  /** The ions make up the net density, and the potential is lowest inside a negative macroion. */
  static void checkIons(MacroionClient client, String backend) {
    var job =
        Fixtures.dimer(10)
            .setTolerance(1e-3)
            .setBackend(backend)
            .addAllQuantities(
                List.of(
                    Quantity.QUANTITY_DENSITY,
                    Quantity.QUANTITY_COUNTERIONS,
                    Quantity.QUANTITY_COIONS,
                    Quantity.QUANTITY_POTENTIAL));
    job.getSuspensionBuilder().setSaltMolar(5e-6);
    Grids grids = client.grid(job.build());
    assertThat(grids.result().getGrid().getFieldsList())
        .extracting(GridHeader::getUnit)
        .containsExactlyInAnyOrder("nm^-3", "nm^-3", "nm^-3", "kT/e");
    double[] counterions = grids.values(Quantity.QUANTITY_COUNTERIONS);
    double[] coions = grids.values(Quantity.QUANTITY_COIONS);
    double[] net = new double[coions.length];
    Arrays.setAll(net, node -> counterions[node] - coions[node]);
    assertClose(grids.values(Quantity.QUANTITY_DENSITY), net, 3e-8);
    double[] potential = grids.values(Quantity.QUANTITY_POTENTIAL);
    double lowest = Arrays.stream(potential).min().orElseThrow();
    int at = Arrays.stream(potential).boxed().toList().indexOf(lowest);
    DoubleUnaryOperator distance =
        c ->
            Math.hypot(
                Math.hypot(53 * (at / 100) - c, 53 * (at / 10 % 10) - c), 53 * (at % 10) - c);
    assertThat(Math.min(distance.applyAsDouble(100), distance.applyAsDouble(210))).isLessThan(53);

    Grids yardstick = client.grid(job.setBackend("jtransforms").build());
    assertClose(potential, yardstick.values(Quantity.QUANTITY_POTENTIAL), 1e-9);
    assertClose(coions, yardstick.values(Quantity.QUANTITY_COIONS), 1e-15);
  }

  static RespondJob.Builder potential(int nx, int ny, int nz) {
    var job =
        RespondJob.newBuilder()
            .setInput(GridInput.GRID_INPUT_POTENTIAL)
            .addAllPoints(List.of(nx, ny, nz));
    job.setSuspension(Fixtures.SALTY.toBuilder().setExpansion(Expansion.EXPANSION_CONSISTENT));
    job.getBoxBuilder().addAllEdgesNm(List.of(700.0, LENGTH, 900.0));
    return job;
  }

  /**
   * A potential u cos ky gives the wave A = −u n_μ k²/(k² + κ²), and at second order its harmonic
   * (n_c A²/4n_μ²) 4k²/(4k² + κ²).
   */
  static void checkPlaneWave(MacroionClient client, String backend, int nx, int ny, int nz) {
    IntToDoubleFunction phase = node -> 2 * Math.PI * (node / nz % ny) / ny;
    double[] values = new double[nx * ny * nz];
    Arrays.setAll(values, node -> 0.3 * Math.cos(phase.applyAsDouble(node)));
    Grids grids = client.respond(potential(nx, ny, nz).setBackend(backend).build(), values);
    assertThat(grids.result().getGrid().getBackend()).isEqualTo(backend);

    State state = grids.result().getState();
    double mean = state.getCounterionDensityPerNm3();
    double all = state.getMicroionDensityPerNm3();
    double ratio = Math.pow(state.getKappaPerNm() * LENGTH / (2 * Math.PI), 2);
    double wave = -0.3 * all / (1 + ratio);
    double harmonic = mean * Math.pow(wave / all, 2) / (4 + ratio);
    Arrays.setAll(values, node -> mean + wave * Math.cos(phase.applyAsDouble(node)));
    assertClose(grids.values(Quantity.QUANTITY_LINEAR_DENSITY), values, 1e-12 * mean);
    Arrays.setAll(
        values, node -> values[node] + harmonic * Math.cos(2 * phase.applyAsDouble(node)));
    assertClose(grids.values(Quantity.QUANTITY_DENSITY), values, 1e-12 * mean);
  }

  private static void assertClose(double[] actual, double[] expected, double bound) {
    assertThat(actual).hasSameSizeAs(expected);
    double worst = 0;
    for (int i = 0; i < actual.length; i++) {
      worst = Math.max(worst, Math.abs(actual[i] - expected[i]));
    }
    assertThat(worst).isBetween(0.0, bound);
  }
}
