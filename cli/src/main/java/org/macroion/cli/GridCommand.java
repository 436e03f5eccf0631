package org.macroion.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.macroion.client.MacroionClient;
import org.macroion.client.MacroionException;
import org.macroion.formats.Frame;
import org.macroion.formats.GridFolder;
import org.macroion.v1.GridHeader;
import org.macroion.v1.GridJob;
import org.macroion.v1.GridResult;
import org.macroion.v1.Quantity;
import org.macroion.v1.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "grid",
    description = "Density, pair and triplet fields of a periodic box, as NumPy files.",
    footer = {
      "  macroion grid examples/fluid.xyz --diameter 100nm --valence 300 \\",
      "      --salt 5uM --points 128 --output out"
    })
final class GridCommand extends ClientCommand {
  /** The values of {@code --quantity}. */
  enum QuantityName {
    DENSITY,
    PAIR,
    TRIPLET
  }

  @Mixin final ConfigurationOptions configuration = new ConfigurationOptions();

  @Option(
      names = "--points",
      required = true,
      split = ",",
      hideParamSyntax = true,
      paramLabel = "N[,NY,NZ]",
      description =
          "Nodes along each edge. They say where the answer is sampled, not how accurate it is. Required.")
  List<Integer> points = new ArrayList<>();

  @Option(
      names = "--quantity",
      split = ",",
      paramLabel = "NAME",
      description = "density, pair or triplet. Default: all three.")
  Set<QuantityName> quantities = new LinkedHashSet<>();

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "Folder for <quantity>.npy, <quantity>.png and grid.json. Required.")
  Path output = Path.of("");

  @Option(names = "--no-plot", description = "Write no pictures.")
  boolean noPlot;

  @Mixin final StateOptions state = new StateOptions();

  @Override
  Report run(MacroionClient client) throws IOException {
    Frame frame = configuration.read();
    GridJob job = job(frame);
    try (var folder = new GridFolder(output);
        var files = new GridFiles(folder, job, frame);
        var bar = new ProgressBar(err())) {
      Result result =
          client.grid(
              job,
              files,
              progress -> {
                files.requireDiskSpace();
                bar.update(progress.getStage(), progress.getFraction());
              });
      Report report = report(result, frame);
      if (!noPlot) {
        bar.update("drawing", 1);
        files.drawSlices(report);
      }
      folder
          .commit(report.tree())
          .ifPresent(
              aside ->
                  report.warn(
                      "earlier_run", "an earlier run's other files were moved to " + aside));
      return report.value("output", output.toString());
    } catch (MacroionException e) {
      throw configuration.explain(e, frame);
    }
  }

  private GridJob job(Frame frame) {
    var job =
        GridJob.newBuilder()
            .setSuspension(state.suspension())
            .setConfiguration(ConfigurationOptions.message(frame))
            .addAllPoints(points)
            .setAllowOverlap(configuration.allowOverlap)
            .setBackend(common.backendName());
    for (QuantityName name :
        quantities.isEmpty()
            ? EnumSet.range(QuantityName.DENSITY, QuantityName.TRIPLET)
            : quantities) {
      job.addQuantities(Quantity.valueOf("QUANTITY_" + name.name()));
    }
    Optional.ofNullable(common.tolerance).ifPresent(job::setTolerance);
    return job.build();
  }

  private Report report(Result result, Frame frame) {
    GridResult grid = result.getGrid();
    var fields = new LinkedHashMap<String, Object>();
    grid.getFieldsList()
        .forEach(field -> fields.put(Report.nameOf(field.getQuantity()), describe(field)));
    Report report =
        Report.of(result)
            .backend(grid.getBackend(), grid.getBackendReason())
            .value("tolerance", grid.getTolerance())
            .value("error_estimate", grid.getErrorEstimate())
            .value("compute_seconds", result.getComputeSeconds())
            .value("kappa_per_nm", result.getState().getKappaPerNm())
            .detail("points", grid.getFields(0).getPointsList())
            .detail("fields", fields)
            .detail("program", Main.Version.text());
    configuration.describe(frame, report);
    return report;
  }

  private static Map<String, Object> describe(GridHeader header) {
    var field = new LinkedHashMap<String, Object>();
    field.put("file", GridFiles.fileName(header, "npy"));
    field.put("unit", header.getUnit());
    field.put("error_estimate", header.getErrorEstimate());
    field.put("min", header.hasMin() ? header.getMin() : Double.NaN);
    field.put("max", header.hasMax() ? header.getMax() : Double.NaN);
    field.put("working_points", header.getWorkingPointsList());
    return field;
  }
}
