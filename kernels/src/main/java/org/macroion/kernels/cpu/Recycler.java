package org.macroion.kernels.cpu;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hands out large arrays again once they are freed. A new one costs a page fault per page and a
 * serial pass of zeros, which together rival the transform that fills it. Freed arrays are held
 * weakly, so the collector may still take them whenever it wants room. Thread-safe.
 */
final class Recycler {
  private static final int SHORTEST = 1 << 16;

  private final List<WeakReference<double[]>> freed = new ArrayList<>();

  /** An array with any contents. */
  double[] dirty(int length) {
    double[] used = take(length);
    return used == null ? new double[length] : used;
  }

  double[] zeros(int length, Workers workers) {
    double[] used = take(length);
    if (used == null) {
      return new double[length];
    }
    workers.forEachSpan(length, SHORTEST, (from, to) -> Arrays.fill(used, from, to, 0));
    return used;
  }

  synchronized void free(double[] array) {
    if (array.length >= SHORTEST) {
      freed.removeIf(reference -> reference.get() == null);
      freed.add(new WeakReference<>(array));
    }
  }

  private synchronized double @Nullable [] take(int length) {
    for (int i = freed.size() - 1; i >= 0 && length >= SHORTEST; i--) {
      double[] array = freed.get(i).get();
      if (array != null && array.length == length) {
        freed.remove(i);
        return array;
      }
    }
    return null;
  }
}
