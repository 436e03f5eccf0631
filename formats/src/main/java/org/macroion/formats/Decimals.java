package org.macroion.formats;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Numbers as text that reads back exactly, in any locale. */
final class Decimals {
  private Decimals() {}

  /** The values, parted by single spaces. */
  static String spaced(double... values) {
    return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(" "));
  }
}
