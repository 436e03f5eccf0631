package org.macroion.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.macroion.client.GridSink;
import org.macroion.formats.Frame;
import org.macroion.formats.GridFolder;
import org.macroion.v1.GridHeader;
import org.macroion.v1.GridResult;
import org.macroion.v1.Progress;
import org.macroion.v1.Result;
import picocli.CommandLine.Option;

/** The flags that say where grids go, and the writing of that folder. */
final class GridOutput {
  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "Folder for <quantity>.npy, <quantity>.png and grid.json. Required.")
  Path path = Path.of("");

  @Option(names = "--no-plot", description = "Write no pictures.")
  boolean noPlot;

  /**
   * Runs a job into the folder, which changes only if all goes well.
   *
   * @param values how many values the job's grids have together
   * @param frame the box, and a point that the pictures' plane shall pass through
   */
  Report write(
      double values,
      Supplier<Frame> frame,
      PrintWriter err,
      BiFunction<GridSink, Consumer<Progress>, Report> job)
      throws IOException {
    try (var folder = new GridFolder(path);
        var files = new GridFiles(folder, values, frame);
        var bar = new ProgressBar(err)) {
      Report report =
          job.apply(
              files,
              progress -> {
                files.requireDiskSpace();
                bar.update(progress.getStage(), progress.getFraction());
              });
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
      return report.value("output", path.toString());
    }
  }

  /** What every job that gives grids has to report. */
  static Report report(Result result) {
    GridResult grid = result.getGrid();
    var fields = new LinkedHashMap<String, Object>();
    grid.getFieldsList().forEach(field -> fields.put(GridFiles.name(field), describe(field)));
    return Report.of(result)
        .backend(grid.getBackend(), grid.getBackendReason())
        .value("error_estimate", grid.getErrorEstimate())
        .value("compute_seconds", result.getComputeSeconds())
        .value("kappa_per_nm", result.getState().getKappaPerNm())
        .detail("points", grid.getFields(0).getPointsList())
        .detail("fields", fields)
        .detail("program", Main.Version.text());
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
