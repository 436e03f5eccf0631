package org.macroion.cli;

import org.macroion.client.MacroionClient;
import org.macroion.v1.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "pair",
    description = "Effective potential and force between two macroions.",
    footer = {
      "  macroion pair --diameter 100nm --valence 400 --volume-fraction 0.01 \\",
      "      --r 100:500:81 --format csv"
    })
final class PairCommand extends ClientCommand {
  @Mixin final Distances distances = new Distances();
  @Mixin final StateOptions state = new StateOptions();

  @Override
  Report run(MacroionClient client) {
    Result result = client.pair(state.suspension(), distances.nanometres());
    return Report.of(result)
        .column("r_nm", distances.column())
        .column("linear_kT", result.getPair().getLinearKtList())
        .column("correction_kT", result.getPair().getCorrectionKtList())
        .column("total_kT", result.getPair().getTotalKtList())
        .column("force_kT_per_nm", result.getPair().getForceKtPerNmList());
  }
}
