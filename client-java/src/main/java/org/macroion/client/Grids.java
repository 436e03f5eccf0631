package org.macroion.client;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.EnumMap;
import java.util.Map;
import org.macroion.v1.GridHeader;
import org.macroion.v1.Quantity;
import org.macroion.v1.Result;

/** The fields of one grid job, held in memory. */
public final class Grids {
  private final Result result;
  private final Map<Quantity, double[]> arrays;

  private Grids(Result result, Map<Quantity, double[]> arrays) {
    this.result = result;
    this.arrays = arrays;
  }

  /** The warnings and, in {@link Result#getGrid}, each field's shape, unit and error estimate. */
  public Result result() {
    return result;
  }

  /** One field, not copied. Node (i, j, k) has index (i ny + j) nz + k. */
  public double[] values(Quantity quantity) {
    double[] values = arrays.get(quantity);
    if (values == null) {
      throw new IllegalArgumentException("the job has " + arrays.keySet() + ", not " + quantity);
    }
    return values;
  }

  /** Fills one array for each grid. */
  static final class Collector implements GridSink {
    private final Map<Quantity, double[]> arrays = new EnumMap<>(Quantity.class);
    private DoubleBuffer current = DoubleBuffer.allocate(0);

    @Override
    public void begin(GridHeader header) {
      double[] values = new double[Math.toIntExact(SingleJob.nodes(header))];
      arrays.put(header.getQuantity(), values);
      current = DoubleBuffer.wrap(values);
    }

    @Override
    public void write(ByteBuffer values) {
      current.put(values.asDoubleBuffer());
    }

    Grids finish(Result result) {
      return new Grids(result, arrays);
    }
  }
}
