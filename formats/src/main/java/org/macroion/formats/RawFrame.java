package org.macroion.formats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A frame as its file states it, in the file's units. All formats share its way to a {@link Frame}:
 * the choice of types, the units, and the refusal of what the theory does not describe.
 */
final class RawFrame {
  /** Diameters that differ by less are one diameter, rounded in the file. */
  private static final double DIAMETER_TOLERANCE = 1e-5;

  private static final int MOST_TYPES_SHOWN = 8;

  /**
   * One particle.
   *
   * @param line its line, or 0 in a binary file
   * @param names what its type is called, such as a number and an element; may be empty
   * @param diameter NaN if the file states none
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Particle(long line, List<String> names, double[] position, double diameter) {}

  /** Grown as lines arrive, so that a wrong count cannot exhaust the memory. */
  final List<Particle> particles = new ArrayList<>();

  /** Empty if the file has no box. */
  double[] edges = {};

  double[] origin = new double[3];

  /** Along x, y and z; empty if the file does not state it. */
  double[] unitNm = {};

  /** Why the file's box is not periodic in three dimensions, or empty if it is. */
  String boxFault = "";

  /** Where the file ended before the frame did, or empty if the frame is whole. */
  String shortfall = "";

  private final String place;
  private final long firstLine;

  /** Starts a frame. Its errors will name {@code place}. */
  RawFrame(String place, long firstLine) {
    this.place = place;
    this.firstLine = firstLine;
  }

  static String twoDimensional(String evidence) {
    return evidence + ", so the file is 2D; the theory needs positions in three dimensions";
  }

  Frame toFrame(ReadOptions options) {
    var warnings = new LinkedHashMap<String, String>();
    if (!shortfall.isEmpty()) {
      if (!options.allowTruncated()) {
        throw new BadInputException(shortfall + "; --allow-truncated reads those that are there");
      }
      warnings.put("truncated", shortfall);
    }
    boolean ownBox = options.edgesNm().length == 0;
    if (ownBox) {
      requirePeriodicBox();
    }
    double[] unit = options.unitNm().length > 0 ? options.unitNm() : unitNm;
    if (unit.length == 0) {
      throw error(
          "the file does not state its unit of length; give it, as in --length-unit 100nm for"
              + " lengths in diameters of 100 nm, or --length-unit 1A for ångströms");
    }
    List<Particle> chosen = choose(options.types());
    requireOneDiameter(chosen);
    double[] positions =
        scaled(chosen.stream().flatMapToDouble(p -> Arrays.stream(p.position())).toArray(), unit);
    if (options.types().isEmpty() && types().size() > 1) {
      warnings.put(
          "several_types",
          "the types " + shownTypes() + " all count as macroions; --type picks among them");
    }
    if (!ownBox) {
      doubtGivenBox(positions, options.edgesNm(), warnings);
    }
    long[] lines = chosen.stream().mapToLong(Particle::line).filter(line -> line > 0).toArray();
    return new Frame(
        ownBox ? scaled(edges, unit) : options.edgesNm().clone(),
        scaled(origin, unit),
        positions,
        new Frame.Source(firstLine, lines, unit, warnings));
  }

  private void requirePeriodicBox() {
    if (!boxFault.isEmpty()) {
      throw error(
          boxFault
              + ", but the box must be periodic in three dimensions; for an isolated cluster give"
              + " a large --box and a volume fraction");
    }
    if (edges.length == 0) {
      throw error(
          "no box: give one, as in --box 800nm,700nm,900nm, or in XYZ as"
              + " Lattice=\"800 0 0 0 700 0 0 0 900\"");
    }
  }

  private List<Particle> choose(Set<String> wanted) {
    for (String type : wanted) {
      if (particles.stream().noneMatch(particle -> isOf(particle, type))) {
        throw error(
            "no particle has the --type "
                + TextFile.quote(type)
                + (types().isEmpty()
                    ? "; the file names no types"
                    : "; there are " + shownTypes()));
      }
    }
    return wanted.isEmpty()
        ? particles
        : particles.stream().filter(p -> wanted.stream().anyMatch(type -> isOf(p, type))).toList();
  }

  private static boolean isOf(Particle particle, String type) {
    return particle.names().contains(type);
  }

  private List<List<String>> types() {
    return particles.stream()
        .map(Particle::names)
        .filter(names -> !names.isEmpty())
        .distinct()
        .limit(MOST_TYPES_SHOWN + 1)
        .toList();
  }

  private String shownTypes() {
    List<String> types =
        types().stream().map(names -> TextFile.quote(String.join("/", names))).toList();
    return types.size() > MOST_TYPES_SHOWN
        ? String.join(", ", types.subList(0, MOST_TYPES_SHOWN)) + " and more"
        : String.join(", ", types);
  }

  private void requireOneDiameter(List<Particle> chosen) {
    var range =
        chosen.stream()
            .mapToDouble(Particle::diameter)
            .filter(d -> !Double.isNaN(d))
            .summaryStatistics();
    if (range.getCount() > 0
        && range.getMax() - range.getMin() > DIAMETER_TOLERANCE * Math.abs(range.getMax())) {
      throw error(
          "the diameters are unequal, from "
              + (float) range.getMin()
              + " to "
              + (float) range.getMax()
              + ", but the theory is for one size; pick one with --type, or remove the sizes from"
              + " the file to treat all as equal");
    }
  }

  /** A box in the wrong unit would fold the positions over each other without any other sign. */
  private static void doubtGivenBox(
      double[] positions, double[] box, Map<String, String> warnings) {
    int count = positions.length / 3;
    for (int axis = 0; axis < 3; axis++) {
      int first = axis;
      var range =
          IntStream.range(0, count).mapToDouble(i -> positions[3 * i + first]).summaryStatistics();
      double span = range.getMax() - range.getMin();
      char name = "xyz".charAt(axis);
      if (span > Math.abs(box[axis]) + Math.abs(box[3 + axis]) + Math.abs(box[6 + axis])) {
        warnings.putIfAbsent(
            "outside_box",
            "the centres span "
                + (float) span
                + " nm along "
                + name
                + ", more than --box, and"
                + " were folded into it; --box is in nm unless it has a unit");
      } else if (span == 0 && count > 3) {
        warnings.putIfAbsent(
            "flat",
            "all centres have the same "
                + name
                + ", as in a 2D file; they were taken as a layer in a 3D box");
      }
    }
  }

  private double[] scaled(double[] vectors, double[] unit) {
    double[] scaled = new double[vectors.length];
    Arrays.setAll(scaled, i -> vectors[i] * unit[i % 3]);
    if (!Arrays.stream(scaled).allMatch(Double::isFinite)) {
      throw error("a position or the box is not finite");
    }
    return scaled;
  }

  private BadInputException error(String problem) {
    return new BadInputException(place + ": " + problem);
  }
}
