package org.macroion.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.macroion.client.MacroionException;
import org.macroion.formats.BadInputException;
import org.macroion.formats.Frame;
import org.macroion.formats.XyzReader;
import org.macroion.v1.Configuration;
import org.macroion.v1.FailureCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file of positions, and the flags that say how to read it. */
final class ConfigurationOptions {
  private static final Set<String> FIELDS =
      Set.of("configuration", "box", "positions_nm", "edges_nm", "origin_nm");
  private static final Pattern PAIR = Pattern.compile("macroions (\\d+) and (\\d+)");

  @Parameters(
      index = "0",
      paramLabel = "CONFIG",
      description = "Extended XYZ file of the centres and their periodic box.")
  Path file = Path.of("");

  @Option(
      names = "--length-unit",
      paramLabel = "LENGTH",
      converter = Converters.Length.class,
      description = "What one unit of length in CONFIG is. Default: 1nm.")
  double unitNm = 1;

  @Option(
      names = "--frame",
      paramLabel = "INDEX",
      description = "The frame to use, counted from 0. Default: 0 in 'grid', all in 'energy'.")
  @Nullable Integer index;

  @Option(names = "--allow-overlap", description = "Go on, with a warning, if cores overlap.")
  boolean allowOverlap;

  private boolean framesIgnored;

  XyzReader open() throws IOException {
    if (unitNm <= 0) {
      throw new BadInputException("--length-unit must be positive");
    }
    if (chosen() < 0) {
      throw new BadInputException("--frame must not be negative");
    }
    return new XyzReader(file, unitNm);
  }

  /** The number of the frame that {@code --frame} names, or else of the first. */
  int chosen() {
    return index == null ? 0 : index;
  }

  /** Reads past the frames before the chosen one. */
  void skipToChosen(XyzReader reader) throws IOException {
    for (int count = 0; reader.hasNext() && count < chosen(); count++) {
      var unused = reader.next();
      if (!reader.hasNext()) {
        throw new BadInputException(
            "--frame is " + chosen() + ", but the last of " + file + " is " + count);
      }
    }
  }

  /** Reads the chosen frame. */
  Frame read() throws IOException {
    try (var reader = open()) {
      skipToChosen(reader);
      Frame frame = reader.next().orElseThrow();
      framesIgnored = reader.hasNext() && index == null;
      return frame;
    }
  }

  /** A frame's box as it stands in JSON. */
  static Map<String, Object> box(Frame frame) {
    var box = new LinkedHashMap<String, Object>();
    box.put("origin_nm", frame.origin());
    box.put("edges_nm", triples(frame.edges()));
    return box;
  }

  /** Consecutive x, y, z as one row for each vector. */
  static List<double[]> triples(double[] values) {
    return IntStream.range(0, values.length / 3)
        .mapToObj(i -> Arrays.copyOfRange(values, 3 * i, 3 * i + 3))
        .toList();
  }

  /** Adds to a report where its configuration came from. */
  void describe(Frame frame, int number, Report report) {
    var source = new LinkedHashMap<String, Object>();
    source.put("file", file.toString());
    source.put("frame", number);
    source.put("length_unit_nm", unitNm);
    report.value("macroions", frame.count()).detail("box", box(frame)).detail("source", source);
    if (framesIgnored) {
      report.warn(
          "more_frames",
          file + " has several frames; the first was used, and --frame picks another");
    }
  }

  /** A refusal of the configuration in terms of the file, or else the failure as it is. */
  RuntimeException explain(MacroionException failure, Frame frame) {
    if (failure.code() != FailureCode.FAILURE_CODE_INVALID_INPUT
        || !FIELDS.contains(failure.field().orElse(""))) {
      return failure;
    }
    String message =
        Failures.withFlags(String.valueOf(failure.getMessage()))
            .replace("or allow overlap", "or pass --allow-overlap")
            .replace("positions_nm", "positions")
            .replace("edges_nm", "Lattice")
            .replace("origin_nm", "Origin");
    Matcher pair = PAIR.matcher(message);
    String lines =
        pair.find()
            ? ", lines " + line(frame, pair.group(1)) + " and " + line(frame, pair.group(2))
            : "";
    String unit = unitNm == 1 ? " (lengths were read as nm; --length-unit changes that)" : "";
    return new BadInputException(file + lines + ": " + message + unit);
  }

  static Configuration message(Frame frame) {
    var configuration = Configuration.newBuilder();
    Arrays.stream(frame.origin()).forEach(configuration.getBoxBuilder()::addOriginNm);
    Arrays.stream(frame.edges()).forEach(configuration.getBoxBuilder()::addEdgesNm);
    Arrays.stream(frame.positions()).forEach(configuration::addPositionsNm);
    return configuration.build();
  }

  /** The line of a macroion, which the server's messages count from 1. */
  private static long line(Frame frame, String macroion) {
    return frame.firstLine() + Long.parseLong(macroion) - 1;
  }
}
