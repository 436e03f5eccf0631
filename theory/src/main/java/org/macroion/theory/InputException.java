package org.macroion.theory;

/** A value that the theory cannot take. The message gives the cause and the fix. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String field;

  public InputException(String field, String message) {
    super(message);
    this.field = field;
  }

  /** The offending input, by its name in the service's messages, such as {@code diameter_nm}. */
  public String field() {
    return field;
  }

  /** Refuses NaN and anything outside [low, high]. */
  public static void requireWithin(
      String field, String what, double value, double low, double high) {
    if (!(value >= low && value <= high)) {
      throw new InputException(
          field,
          what
              + " must be from "
              + Figures.of(low)
              + " to "
              + Figures.of(high)
              + ", but is "
              + Figures.of(value));
    }
  }
}
