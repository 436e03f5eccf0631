package org.macroion.formats;

/** Input that the user must correct. The message is fit to be shown as it is. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }
}
