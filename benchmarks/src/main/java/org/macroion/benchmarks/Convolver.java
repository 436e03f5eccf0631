package org.macroion.benchmarks;

/** One way to convolve a cubic grid in place with the kernel of a {@link Problem}. */
interface Convolver extends AutoCloseable {
  static Convolver open(String name, Problem problem) {
    return name.equals("DoubleFFT_3D")
        ? new DoubleFft3dConvolver(problem)
        : new BackendConvolver(name, problem);
  }

  /** Sets the grid's values, in C order. */
  void load(double[] values);

  /** Transforms, multiplies and transforms back. Only this is timed. */
  void convolve();

  double[] values();

  @Override
  void close();
}
