package org.macroion.kernels;

/** The number of nodes along each edge of a cell. Values are in C order: z runs fastest. */
public record Shape(int nx, int ny, int nz) {
  /** The most nodes that one grid may have: a Java array must hold them, with some padding. */
  public static final long MAX_NODES = 2_000_000_000L;

  public Shape {
    if (nx < 1 || ny < 1 || nz < 1) {
      throw new IllegalArgumentException("empty shape " + nx + " × " + ny + " × " + nz);
    }
  }

  /** The number of nodes, or {@link Long#MAX_VALUE} if it does not fit in a long. */
  public long nodes() {
    long plane = (long) ny * nz;
    return plane > Long.MAX_VALUE / nx ? Long.MAX_VALUE : plane * nx;
  }

  public int size(int axis) {
    return axis == 0 ? nx : axis == 1 ? ny : nz;
  }

  /** The smallest even 2^a·3^b·5^c that is at least {@code n}, for n up to 2^30. */
  public static int fastSize(int n) {
    long best = Long.MAX_VALUE;
    for (long five = 2; five < best; five *= 5) {
      for (long three = five; three < best; three *= 3) {
        long size = three;
        while (size < n) {
          size *= 2;
        }
        best = Math.min(best, size);
      }
    }
    return Math.toIntExact(best);
  }

  @Override
  public String toString() {
    return nx + " × " + ny + " × " + nz;
  }
}
