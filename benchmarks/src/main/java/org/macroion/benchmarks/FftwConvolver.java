package org.macroion.benchmarks;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.stream.IntStream;

/** FFTW's threaded real transforms, in place, with measured plans and a parallel multiplication. */
final class FftwConvolver implements Convolver {
  private static final int FFTW_MEASURE = 0;

  private final NativeLibrary fftw = library("fftw3");
  private final NativeLibrary threading = library("fftw3_threads");
  private final int n;

  /** The doubles in a line, padded to hold its n/2 + 1 complex modes. */
  private final int pitch;

  private final Pointer memory;
  private final DoubleBuffer data;
  private final Pointer forward;
  private final Pointer inverse;
  private final FactorTable factors;

  FftwConvolver(Problem problem) {
    n = problem.size();
    pitch = 2 * (n / 2 + 1);
    factors = new FactorTable(problem, pitch / 2);
    if (threading.getFunction("fftw_init_threads").invokeInt(new Object[0]) == 0) {
      throw new IllegalStateException("FFTW could not start its threads");
    }
    threading.getFunction("fftw_plan_with_nthreads").invokeVoid(new Object[] {problem.threads()});
    long bytes = (long) Double.BYTES * n * n * pitch;
    memory = call("fftw_malloc", bytes);
    data = memory.getByteBuffer(0, bytes).order(ByteOrder.nativeOrder()).asDoubleBuffer();
    forward = call("fftw_plan_dft_r2c_3d", n, n, n, memory, memory, FFTW_MEASURE);
    inverse = call("fftw_plan_dft_c2r_3d", n, n, n, memory, memory, FFTW_MEASURE);
  }

  private static NativeLibrary library(String name) {
    try {
      return NativeLibrary.getInstance(name);
    } catch (UnsatisfiedLinkError e) {
      throw new IllegalStateException(
          "lib" + name + " is missing; install FFTW (Debian, Ubuntu: apt install libfftw3-dev)", e);
    }
  }

  private Pointer call(String function, Object... arguments) {
    Pointer result = fftw.getFunction(function).invokePointer(arguments);
    if (result == null) {
      throw new IllegalStateException(function + " failed");
    }
    return result;
  }

  private void run(String function, Pointer argument) {
    fftw.getFunction(function).invokeVoid(new Object[] {argument});
  }

  @Override
  public void load(double[] values) {
    for (int line = 0; line < n * n; line++) {
      data.put(line * pitch, values, line * n, n);
    }
  }

  @Override
  public void convolve() {
    run("fftw_execute", forward);
    IntStream.range(0, n).parallel().forEach(this::multiplyPlane);
    run("fftw_execute", inverse);
  }

  /** Goes through an array, since the JIT compiler vectorises no loop over a buffer. */
  private void multiplyPlane(int i) {
    double[] line = new double[pitch];
    for (int j = 0; j < n; j++) {
      double[] factor = factors.line(i, j);
      data.get((i * n + j) * pitch, line);
      for (int k = 0; k < line.length; k++) {
        line[k] *= factor[k];
      }
      data.put((i * n + j) * pitch, line);
    }
  }

  @Override
  public double[] values() {
    double[] values = new double[n * n * n];
    for (int line = 0; line < n * n; line++) {
      data.get(line * pitch, values, line * n, n);
    }
    return values;
  }

  @Override
  public void close() {
    run("fftw_destroy_plan", forward);
    run("fftw_destroy_plan", inverse);
    run("fftw_free", memory);
  }
}
