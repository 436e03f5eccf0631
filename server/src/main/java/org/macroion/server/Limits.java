package org.macroion.server;

import java.time.Duration;
import java.time.temporal.ChronoUnit;

/**
 * What one server allows. Start from {@link #forThisJvm}.
 *
 * @param memoryBytes the memory that all running grid jobs may use together
 * @param bufferBytes the memory for all uploads, waiting requests and unread responses together
 * @param particles the most macroions in a configuration
 * @param nodes the most nodes in a grid that is sent or returned
 * @param points the most distances or triangles in a job
 * @param queueLength how many small grid jobs may wait at a time, and how many large ones
 * @param stall how long a client may leave a response unread or an upload unfinished
 */
public record Limits(
    long memoryBytes,
    long bufferBytes,
    long particles,
    long nodes,
    int points,
    int queueLength,
    Duration stall) {
  /** The default of {@link #points}: the most whose result fits in a 4 MiB message. */
  static final int MAX_VALUES = 100_000;

  static final int MAX_ID_LENGTH = 256;

  /** How many jobs of one call may be unanswered at a time. */
  static final int JOBS_PER_CALL = 32;

  /** Refuses a limit that is not positive. */
  public Limits {
    boolean sizes = memoryBytes > 0 && bufferBytes > 0 && particles > 0 && nodes > 0;
    if (!sizes || points < 1 || queueLength < 1 || stall.isNegative() || stall.isZero()) {
      throw new IllegalArgumentException("every limit must be positive");
    }
  }

  /** The defaults for the heap of this process. */
  public static Limits forThisJvm() {
    return forHeap(Runtime.getRuntime().maxMemory());
  }

  /** Leaves an eighth of the heap for radial jobs, the checking of jobs, and the collector. */
  static Limits forHeap(long heap) {
    return new Limits(
        heap / 4 * 3, heap / 8, 50_000_000, 1L << 30, MAX_VALUES, 256, Duration.ofSeconds(60));
  }

  /** The same for a server whose only client is its own process, which may pause at will. */
  Limits withoutStall() {
    Duration never = ChronoUnit.FOREVER.getDuration();
    return new Limits(memoryBytes, bufferBytes, particles, nodes, points, queueLength, never);
  }

  /** The most memory of one grid job. The remaining sixteenth is kept for small ones. */
  long jobBytes() {
    return memoryBytes - memoryBytes / 16;
  }

  /** The most memory of a grid job that counts as small. */
  long smallJobBytes() {
    return memoryBytes / 64;
  }

  /** The largest upload of one job. Its values must fit in one array. */
  long uploadBytes() {
    return Math.min(bufferBytes, (long) Double.BYTES << 30);
  }
}
