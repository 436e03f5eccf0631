package org.macroion.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Convolves on request, so that another process can time it in turn with a peer.
 *
 * <p>It reads a grid of little-endian doubles, and writes its convolution. For each further byte
 * that it reads, it convolves once more and writes the seconds that this took, as a double.
 */
public final class ConvolutionWorker {
  private ConvolutionWorker() {}

  /** Takes the name of a back end or DoubleFFT_3D, and the {@link Problem}'s size and reach. */
  public static void main(String[] args) throws IOException {
    int size = Integer.parseInt(args[1]);
    try (Convolver convolver =
        Convolver.open(args[0], new Problem(size, Double.parseDouble(args[2])))) {
      convolver.load(read(size * size, size));
      convolver.convolve();
      write(convolver.values(), size);
      while (System.in.read() >= 0) {
        long start = System.nanoTime();
        convolver.convolve();
        write(new double[] {(System.nanoTime() - start) / 1e9}, 1);
      }
    }
  }

  private static double[] read(int rows, int length) throws IOException {
    double[] values = new double[rows * length];
    for (int row = 0; row < rows; row++) {
      ByteBuffer bytes = ByteBuffer.wrap(System.in.readNBytes(Double.BYTES * length));
      bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values, row * length, length);
    }
    return values;
  }

  private static void write(double[] values, int rowLength) throws IOException {
    ByteBuffer row = ByteBuffer.allocate(Double.BYTES * rowLength).order(ByteOrder.LITTLE_ENDIAN);
    for (int start = 0; start < values.length; start += rowLength) {
      row.asDoubleBuffer().put(values, start, rowLength);
      System.out.write(row.array());
    }
    System.out.flush();
  }
}
