package org.macroion.kernels;

/** A call to a GPU failed. The job is lost, but may be run again on another back end. */
public final class DeviceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean outOfMemory;

  public DeviceException(String message, boolean outOfMemory) {
    super(message);
    this.outOfMemory = outOfMemory;
  }

  /** Whether the device is sound, and only had too little free memory for the job. */
  public boolean outOfMemory() {
    return outOfMemory;
  }
}
