package org.macroion.formats;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The key=value line of an extended XYZ frame. Keys are matched in any letter case. */
final class XyzHeader {
  private static final Pattern PAIR =
      Pattern.compile(
          "([^\\s=\"]++)\\s*+=\\s*+(\"(?:[^\"\\\\]++|\\\\.)*+\"|'[^']*+'|\\{[^}]*+}"
              + "|\\[(?:[^\\[\\]]++|\\[[^\\]]*+])*+]|\\S++)|\"[^\"]*+\"|\\S++");
  private static final Pattern ITEM = Pattern.compile("[^\\s,\"'\\[\\]{}]+");
  private static final Pattern PROPERTY =
      Pattern.compile("\\G([^:]+):[srilSRIL]:([1-9]\\d{0,5})(?::|$)");
  private static final Set<String> USED_KEYS = Set.of("lattice", "origin", "pbc", "properties");
  private static final Set<String> TRUE = Set.of("t", "true", "1", ".true.");

  private final Map<String, String> values = new HashMap<>();
  private int positionColumn = -1;
  private int columns;

  XyzHeader(String line) {
    Matcher pair = PAIR.matcher(line.replace('“', '"').replace('”', '"'));
    while (pair.find()) {
      String key = pair.group(1) == null ? "" : pair.group(1).toLowerCase(Locale.ROOT);
      if (USED_KEYS.contains(key) && values.put(key, pair.group(2)) != null) {
        throw new BadInputException(pair.group(1) + " is given twice");
      }
    }
    if (!values.containsKey("lattice")) {
      throw new BadInputException(
          "no box: this line needs the three edge vectors, as in Lattice=\"800 0 0 0 700 0 0 0 900\"");
    }
    requirePeriodic();
    findColumns();
  }

  double[] edges() {
    return numbers("Lattice", 9);
  }

  double[] origin() {
    return values.containsKey("origin") ? numbers("Origin", 3) : new double[3];
  }

  /** The column of x, counted from 0. */
  int positionColumn() {
    return positionColumn;
  }

  int columns() {
    return columns;
  }

  /** Whether Properties fixes the columns. Without it, any may follow z. */
  boolean declaresColumns() {
    return values.containsKey("properties");
  }

  private void requirePeriodic() {
    if (!items("pbc").stream().allMatch(flag -> TRUE.contains(flag.toLowerCase(Locale.ROOT)))) {
      throw new BadInputException(
          "pbc is "
              + TextFile.quote(String.join(" ", items("pbc")))
              + ", but all three axes must be periodic; for an isolated cluster use a large box,"
              + " pbc=\"T T T\" and a given volume fraction");
    }
  }

  private void findColumns() {
    String properties =
        declaresColumns() ? String.join("", items("properties")) : "species:S:1:pos:R:3";
    Matcher property = PROPERTY.matcher(properties);
    int end = 0;
    while (property.find()) {
      int width = Integer.parseInt(property.group(2));
      if (property.group(1).matches("(?i)pos|positions?") && width == 3) {
        positionColumn = columns;
      }
      columns += width;
      end = property.end();
    }
    if (end < properties.length() || positionColumn < 0) {
      throw new BadInputException(
          "Properties must list name:type:count with pos:R:3 among them, not "
              + TextFile.quote(properties));
    }
  }

  private double[] numbers(String key, int count) {
    List<String> items = items(key.toLowerCase(Locale.ROOT));
    if (items.size() != count) {
      throw new BadInputException(
          key
              + " needs "
              + count
              + " numbers in quotes, with decimal points, but has "
              + items.size());
    }
    double[] numbers = new double[count];
    Arrays.setAll(numbers, i -> Units.number(items.get(i)));
    return numbers;
  }

  private List<String> items(String key) {
    return ITEM.matcher(values.getOrDefault(key, "")).results().map(MatchResult::group).toList();
  }
}
