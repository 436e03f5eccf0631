package org.macroion.kernels.cpu;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An array that is let go when it or its workspace closes, even if its handle lives on. */
class Storage implements AutoCloseable {
  private static final int LONGEST = Integer.MAX_VALUE - 64;

  private final Set<Storage> open;
  private final Recycler recycler;
  private double @Nullable [] values;

  /** Takes over an array, and joins the workspace's set of open ones. */
  Storage(Set<Storage> open, Recycler recycler, double[] values) {
    this.open = open;
    this.recycler = recycler;
    this.values = values;
    open.add(this);
  }

  static int checkedLength(double length) {
    if (length > LONGEST) {
      throw new IllegalArgumentException(
          "the job needs an array of more than " + LONGEST + " numbers; use a smaller grid");
    }
    return (int) length;
  }

  final double[] values() {
    if (values == null) {
      throw new IllegalStateException("used after it was closed");
    }
    return values;
  }

  @Override
  public void close() {
    if (values != null) {
      recycler.free(values);
    }
    values = null;
    open.remove(this);
  }
}
