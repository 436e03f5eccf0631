package org.macroion.server;

/**
 * What one server allows.
 *
 * @param memoryBytes the memory that all running grid jobs may use together
 * @param jobsPerCall how many jobs of one call may be unanswered at a time
 * @param uploadBytes the largest upload of one job
 */
record Limits(long memoryBytes, int jobsPerCall, long uploadBytes) {
  /** The most distances or triangles in one job: its result must fit in a 4 MiB message. */
  static final int MAX_VALUES = 100_000;

  static final int MAX_ID_LENGTH = 256;

  private static final long MAX_MACROIONS = 50_000_000;

  static Limits forThisJvm() {
    return forHeap(Runtime.getRuntime().maxMemory());
  }

  /** Leaves an eighth of the heap for messages, uploads and radial jobs. */
  static Limits forHeap(long heap) {
    return new Limits(heap - heap / 8, 32, Math.min(heap / 8, 3 * Double.BYTES * MAX_MACROIONS));
  }
}
