package org.macroion.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.macroion.client.MacroionClient;
import org.macroion.formats.BadInputException;
import org.macroion.v1.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "triplet",
    description = "Three-body potential of macroions at the corners of a triangle.",
    footer = {
      "  macroion triplet --diameter 100nm --valence 400 --volume-fraction 0.01 \\",
      "      --sides 110,300,190 --sides 200,200,200"
    })
final class TripletCommand extends ClientCommand {
  @Option(
      names = "--sides",
      required = true,
      paramLabel = "R12,R13,R23",
      converter = Converters.Lengths.class,
      description = "The three distances between centres. Repeat it for more triangles. Required.")
  List<double[]> triangles = new ArrayList<>();

  @Mixin final StateOptions state = new StateOptions();

  @Override
  Report run(MacroionClient client) {
    for (double[] sides : triangles) {
      if (sides.length != 3) {
        throw new BadInputException(
            "--sides takes three lengths, as in 110,300,190, not " + sides.length);
      }
    }
    Result result =
        client.triplet(
            state.suspension(), triangles.stream().flatMapToDouble(Arrays::stream).toArray());
    return Report.of(result)
        .column("r12_nm", side(0))
        .column("r13_nm", side(1))
        .column("r23_nm", side(2))
        .column("energy_kT", result.getTriplet().getEnergyKtList());
  }

  private List<Double> side(int index) {
    return triangles.stream().map(sides -> sides[index]).toList();
  }
}
