package org.macroion.cli;

import org.macroion.client.MacroionClient;
import org.macroion.v1.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "profile",
    description = "Net microion density round one macroion.",
    footer = {
      "  macroion profile --diameter 100nm --valence 400 --volume-fraction 0.01 \\",
      "      --r 51:300:84"
    })
final class ProfileCommand extends ClientCommand {
  @Mixin final Distances distances = new Distances();
  @Mixin final StateOptions state = new StateOptions();

  @Override
  Report run(MacroionClient client) {
    Result result = client.profile(state.suspension(), distances.nanometres());
    return Report.of(result)
        .column("r_nm", distances.column())
        .column("linear_per_nm3", result.getProfile().getLinearPerNm3List())
        .column("total_per_nm3", result.getProfile().getTotalPerNm3List());
  }
}
