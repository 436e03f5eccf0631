package org.macroion.theory;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers for messages, the same in every locale. */
public final class Figures {
  private Figures() {}

  /** At most six significant digits, without trailing zeros. */
  public static String of(double value) {
    return of(value, 6);
  }

  public static String of(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent > -4 && exponent < 7
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  public static String ofBytes(double bytes) {
    return bytes < 1e9 ? of(bytes / 1e6, 3) + " MB" : of(bytes / 1e9, 3) + " GB";
  }
}
