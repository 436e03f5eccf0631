package org.macroion.kernels.cpu;

import java.util.Arrays;

/** Arrays that are let go when their handle or its workspace closes, even if it lives on. */
class Storage implements AutoCloseable {
  private static final int LONGEST = Integer.MAX_VALUE - 64;

  private final CpuJob job;
  private double[][] arrays;

  /** Takes over the arrays, and joins the workspace's set of open storage. */
  Storage(CpuJob job, double[]... arrays) {
    this.job = job;
    this.arrays = arrays;
    job.open().add(this);
  }

  static int checkedLength(double length) {
    if (length > LONGEST) {
      throw new IllegalArgumentException(
          "the job needs an array of more than " + LONGEST + " numbers; use a smaller grid");
    }
    return (int) length;
  }

  /** The arrays, or none once this is closed. */
  final double[][] arrays() {
    return arrays;
  }

  @Override
  public final void close() {
    Arrays.stream(arrays).forEach(job.recycler()::free);
    arrays = new double[0][];
    job.open().remove(this);
  }
}
