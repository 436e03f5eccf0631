package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.Rows.ORIGIN;
import static org.macroion.kernels.cpu.Rows.ROW;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * Runs of rows with any contents, packed into the {@link Recycler}'s slabs. Since slabs have one
 * length, what a spectrum of one size frees can serve a transform of another.
 */
class Segments extends Storage {
  private final int[] arrayOf;
  private final int[] starts;

  Segments(CpuJob job, int count, IntToLongFunction rows) {
    this(job, new int[count], new int[count], rows);
  }

  private Segments(CpuJob job, int[] arrayOf, int[] starts, IntToLongFunction rows) {
    super(job, allocate(job, pack(rows, arrayOf, starts)));
    this.arrayOf = arrayOf;
    this.starts = starts;
  }

  /** Places each segment, and returns how much of each array is in use. */
  private static List<Integer> pack(IntToLongFunction rows, int[] arrayOf, int[] starts) {
    List<Integer> lengths = new ArrayList<>();
    int used = ORIGIN;
    for (int i = 0; i < starts.length; i++) {
      int length = checkedLength((double) ROW * rows.applyAsLong(i));
      if (used > ORIGIN && length > Recycler.SLAB - used) {
        lengths.add(used);
        used = ORIGIN;
      }
      arrayOf[i] = lengths.size();
      starts[i] = used;
      used += length;
    }
    lengths.add(used);
    return lengths;
  }

  /** Threads share the page faults of new arrays. Little data gets an array of its own size. */
  private static double[][] allocate(CpuJob job, List<Integer> lengths) {
    double[][] arrays = new double[lengths.size()][];
    job.workers()
        .forEach(
            arrays.length,
            i -> {
              int used = lengths.get(i);
              boolean small = arrays.length == 1 && used < Recycler.SLAB / 2;
              arrays[i] = job.recycler().dirty(small ? used : Math.max(used, Recycler.SLAB));
            });
    return arrays;
  }

  final double[] array(int segment) {
    return arrays()[arrayOf[segment]];
  }

  final int start(int segment) {
    return starts[segment];
  }
}
