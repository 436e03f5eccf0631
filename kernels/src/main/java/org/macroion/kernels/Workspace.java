package org.macroion.kernels;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.Supplier;

/**
 * The operations of a {@link Backend} for one job in one periodic cell. Grids and spectra stay
 * where the back end keeps them: only points, tables and uploads go in, and only numbers and
 * downloads come out.
 *
 * <p>One thread uses a workspace at a time. No operation changes an argument unless it says so, and
 * any may throw {@link java.util.concurrent.CancellationException}. Every {@link Shape} of up to
 * {@link Shape#MAX_NODES} nodes is allowed, prime sizes included. Results repeat bit for bit on one
 * CPU back end, whatever the number of threads.
 */
public interface Workspace extends AutoCloseable {
  /** A spectrum times a function of |k|. */
  record Term(Spectrum spectrum, RadialTable factor) {}

  /** A convolution prepared for grids of one shape. */
  interface Convolution extends AutoCloseable {
    /** Transforms, multiplies and transforms back, in place. */
    void apply(Grid grid);

    @Override
    void close();
  }

  Cell cell();

  /** A grid of zeros. */
  Grid allocate(Shape shape);

  /** Writes the buffer's remaining values from the given node on, and advances the buffer. */
  void upload(DoubleBuffer values, Grid grid, long firstNode);

  /** Fills what remains of the buffer from the given node on, and advances the buffer. */
  void download(Grid grid, long firstNode, DoubleBuffer values);

  /**
   * The coefficients c(m) = (1/nodes) Σ g(x) exp(−2πi m·x) in the band, whose highest mode may be
   * at most n/2 on each axis. At exactly n/2 both signs get the whole coefficient.
   */
  Spectrum forward(Grid grid, Band band);

  /** The function's exact values at the nodes, also where the shape is coarser than the band. */
  Grid inverse(Spectrum spectrum, Shape shape);

  /** Adds the function's values at the nodes to the target. */
  void addInverse(Spectrum spectrum, Grid target);

  /** The sum of one or more terms, on the union of their bands. */
  Spectrum combine(List<Term> terms);

  /** Multiplies c(m) by x[|m₀|] y[|m₁|] z[|m₂|], in place. */
  void scaleAxes(Spectrum spectrum, double[] x, double[] y, double[] z);

  /** The mean over the cell of the product of two functions of the same band. */
  double meanProduct(Spectrum a, Spectrum b);

  /** Prepares the multiplication of every mode by a function of |k|. The cell is orthorhombic. */
  Convolution convolution(Shape shape, RadialTable factor);

  /** Sets target to target · (constant + slope · other), node by node. They may be one grid. */
  void multiply(Grid target, double constant, double slope, Grid other);

  /** Adds weight · other to the target, node by node. */
  void add(Grid target, double weight, Grid other);

  /** The lowest and highest value, leaving out NaN. */
  Range range(Grid grid);

  /** A grid of Σ weight · window over the points and their images, which may wrap many times. */
  Grid spread(Points points, Window window, Shape shape);

  /**
   * The transpose of {@link #spread}, without the weights: for each point the window-weighted sum
   * over the nodes, and the Cartesian gradient of that sum with respect to the point.
   *
   * @return four numbers per point: value, ∂x, ∂y, ∂z
   */
  double[] gather(Grid grid, Points points, Window window);

  /**
   * Adds weight · table(distance) at every node within the table's reach of a point or any of its
   * images. The reach may exceed the cell. Intervals that hold NaN mark their nodes as undefined.
   */
  void addRadial(Grid target, Points points, RadialTable table);

  /**
   * The spectrum that {@code compute} makes, or a copy of one that an earlier job made under an
   * equal key. The key must fix the result bit for bit, so that reuse never shows in it.
   */
  default Spectrum shared(Object key, Band band, Supplier<Spectrum> compute) {
    return compute.get();
  }

  /** Frees every grid, spectrum and convolution of this workspace that is still open. */
  @Override
  void close();
}
