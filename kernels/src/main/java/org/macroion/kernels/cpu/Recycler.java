package org.macroion.kernels.cpu;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hands out large arrays again once they are freed. A new one costs a page fault per page and a
 * pass of zeros, which together outweigh the transform that fills it. Thread-safe.
 *
 * <p>Freed slabs suit any later job, so the collector may take them only when it is short of room.
 * Arrays of other lengths may never be asked for again, so it may take those at any time.
 */
final class Recycler {
  /** The length of the arrays that {@link Segments} are cut from: 8 MiB with the header. */
  static final int SLAB = (1 << 20) - Rows.LANES;

  private static final int SHORTEST = 1 << 14;

  private final List<Reference<double[]>> freed = new ArrayList<>();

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
    workers.forEachSpan(length, 4 * SHORTEST, (from, to) -> Arrays.fill(used, from, to, 0));
    return used;
  }

  synchronized void free(double[] array) {
    if (array.length == SLAB) {
      freed.add(new SoftReference<>(array));
    } else if (array.length >= SHORTEST) {
      freed.removeIf(reference -> reference.refersTo(null));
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
