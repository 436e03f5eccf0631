package org.macroion.server;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import org.macroion.kernels.Cancellation;

/** Lets grid jobs start, in order of arrival, when their memory fits beside that of the others. */
final class MemoryBudget {
  private static final long POLL_MILLIS = 50;

  private final long totalBytes;
  private final Queue<Object> waiting = new ArrayDeque<>();
  private long usedBytes;

  MemoryBudget(long totalBytes) {
    this.totalBytes = totalBytes;
  }

  /** Waits for room. A job that is alone always starts, so none can wait for ever. */
  synchronized void acquire(long bytes, Cancellation cancellation) {
    Object ticket = new Object();
    waiting.add(ticket);
    try {
      while (!ticket.equals(waiting.peek()) || (usedBytes > 0 && bytes > totalBytes - usedBytes)) {
        wait(POLL_MILLIS);
        cancellation.check();
      }
      usedBytes += bytes;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } finally {
      waiting.remove(ticket);
      notifyAll();
    }
  }

  synchronized long usedBytes() {
    return usedBytes;
  }

  synchronized void release(long bytes) {
    usedBytes -= bytes;
    notifyAll();
  }
}
