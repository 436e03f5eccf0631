package org.macroion.server;

/** The server cannot take a job now, but may later. */
final class BusyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  BusyException(String cause) {
    super(cause + ": send the job again later", null, false, false);
  }

  static BusyException stopping() {
    return new BusyException("the server is stopping");
  }
}
