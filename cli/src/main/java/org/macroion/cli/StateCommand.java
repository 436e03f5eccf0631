package org.macroion.cli;

import org.macroion.client.MacroionClient;
import org.macroion.v1.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "state",
    description = "Screening constant, densities and volume energy of a suspension.",
    footer = {
      "  macroion state --diameter 100nm --valence 500 --volume-fraction 0.01 \\",
      "      --salt 1uM"
    })
final class StateCommand extends ClientCommand {
  @Mixin final StateOptions state = new StateOptions();

  @Override
  Report run(MacroionClient client) {
    Result result = client.state(state.suspension());
    return Report.of(result)
        .value("kappa_per_nm", result.getState().getKappaPerNm())
        .value("macroion_density_per_nm3", result.getState().getMacroionDensityPerNm3())
        .value("counterion_density_per_nm3", result.getState().getCounterionDensityPerNm3())
        .value("microion_density_per_nm3", result.getState().getMicroionDensityPerNm3())
        .value("coupling", result.getState().getCoupling())
        .value("volume_energy_linear_kT", result.getVolumeEnergy().getLinearKt())
        .value("volume_energy_correction_kT", result.getVolumeEnergy().getCorrectionKt())
        .value("plasma_free_energy_kT", result.getVolumeEnergy().getPlasmaKt());
  }
}
