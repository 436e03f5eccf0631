package org.macroion.kernels;

/** A known back end cannot run here. The message says why, and how to get it. */
public final class BackendUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BackendUnavailableException(String message) {
    super(message);
  }
}
