package org.macroion.kernels.cpu;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Spectra that one job computed and the next may need, as when a sweep takes one configuration
 * through many states. A spectrum is kept from the second time that it is asked for, so a single
 * job keeps none, and all are dropped once the back end has been idle for a moment. Thread-safe.
 */
final class SharedSpectra {
  private static final int MOST_KEYS = 16;
  private static final long IDLE_MILLISECONDS = 500;
  private static final double[][] SEEN = {};

  private final long mostValues = Runtime.getRuntime().maxMemory() / 32 / Double.BYTES;

  /** The least recently used comes first. */
  private final Map<Object, double[][]> kept = new LinkedHashMap<>(MOST_KEYS, 0.75f, true);

  private int openJobs;
  private long jobsEnded;

  /** The values, which the caller must not change, or null. */
  synchronized double @Nullable [][] find(Object key) {
    double[][] values = kept.get(key);
    return values == null || values.length == 0 ? null : values;
  }

  synchronized void offer(Object key, double[][] values) {
    kept.put(key, kept.containsKey(key) && size(values) <= mostValues ? copyOf(values) : SEEN);
    while (kept.size() > MOST_KEYS
        || kept.values().stream().mapToLong(SharedSpectra::size).sum() > mostValues) {
      kept.remove(kept.keySet().iterator().next());
    }
  }

  private static long size(double[][] arrays) {
    return Arrays.stream(arrays).mapToLong(array -> array.length).sum();
  }

  private static double[][] copyOf(double[][] arrays) {
    return Arrays.stream(arrays).map(double[]::clone).toArray(double[][]::new);
  }

  synchronized void jobStarted() {
    openJobs++;
  }

  synchronized void jobEnded() {
    openJobs--;
    long mark = ++jobsEnded;
    if (openJobs == 0 && !kept.isEmpty()) {
      CompletableFuture.delayedExecutor(IDLE_MILLISECONDS, TimeUnit.MILLISECONDS, Runnable::run)
          .execute(() -> clearIfIdleSince(mark));
    }
  }

  private synchronized void clearIfIdleSince(long mark) {
    if (openJobs == 0 && jobsEnded == mark) {
      kept.clear();
    }
  }
}
