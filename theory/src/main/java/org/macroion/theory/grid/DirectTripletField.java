package org.macroion.theory.grid;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Shape;
import org.macroion.theory.TripletPotential;
import org.macroion.theory.TripletTable;

/**
 * The triplet field under strong screening, triangle by triangle.
 *
 * <p>There the field is a tiny remainder of the orbitals' own size, which a grid resolves only at
 * great cost. But v₃ falls like e^(−κ·path), so only the triangles within a few screening lengths
 * of the shortest path count. The error is the summed bound of those just beyond.
 */
final class DirectTripletField implements FieldRecipe {
  /** The screening lengths beyond the last evaluated path over which bounds are summed. */
  private static final double MARGIN = 4;

  /** How many times the summed bounds of a node's terms may exceed its largest, at first guess. */
  private static final double LOOSENESS = 300;

  /** The cost of filling the table, in visits to a node. */
  private static final double TABLE_COST = 2e7;

  /** How many visits to a node show where in the table the triangles are common. */
  private static final double SAMPLED_VISITS = 2e6;

  private final Problem problem;
  private final Shape shape;
  private final Nodes nodes;
  private final TripletPotential potential;
  private final BitSet excluded = new BitSet();
  private final PeakSearch peak;

  private DirectTripletField(Problem problem, Shape shape) {
    this.problem = problem;
    this.shape = shape;
    nodes = new Nodes(problem, shape);
    potential = new TripletPotential(problem.suspension());
    peak = new PeakSearch(problem, potential);
  }

  /** This recipe, if it applies and costs no more than the given number of visits to a node. */
  static Optional<FieldRecipe> within(
      double budget, Problem problem, Shape shape, double tolerance) {
    DirectTripletField field = new DirectTripletField(problem, shape);
    boolean applies =
        problem.packing().overlaps().isEmpty() && field.plannedBytes() <= problem.workingBytes();
    return applies && field.plan(budget, Math.log(LOOSENESS / tolerance) / problem.kappa())
        ? Optional.of(field)
        : Optional.empty();
  }

  /** Finds the peak, and says whether the terms up to depth beyond it fit the budget. */
  private boolean plan(double budget, double depth) {
    double path = Math.max(Math.sqrt(12) * problem.radius(), closestPairPath());
    if (searchCost(path + depth) > budget) {
      return false;
    }
    for (int i = 0; i < problem.configuration().count(); i++) {
      nodes.forEachWithin(
          problem.configuration().position(i),
          2 * problem.radius() * (1 - 1e-13),
          (node, x, y, z) -> excluded.set(node));
    }
    return excluded.cardinality() == shape.nodes()
        || peak.run(path, longest -> searchCost(longest + depth) <= budget, this::offerUpTo);
  }

  private void offerUpTo(double longest) {
    triangles(longest, Cancellation.NEVER)
        .forSample(
            1,
            (node, pair, first, second, path) -> {
              if (!excluded.get(node)) {
                peak.offer(pair, first, second, path);
              }
            });
  }

  private NodeTriangles triangles(double longest, Cancellation cancellation) {
    return new NodeTriangles(problem, shape, potential, longest, cancellation);
  }

  private double closestPairPath() {
    return problem.packing().closest() + problem.radius();
  }

  /** The cost of listing the terms up to a path, if pairs were as common as in an ideal gas. */
  private double searchCost(double path) {
    double longest = path + MARGIN / problem.kappa() - problem.radius();
    double shell = 4.2 * (Math.pow(longest, 3) - Math.pow(problem.packing().closest(), 3));
    double pairs =
        problem.configuration().count() * problem.configuration().numberDensity() * shell;
    return TABLE_COST + (1 + pairs / 2) * nodes.visits(0.7 * longest);
  }

  @Override
  public double plannedBytes() {
    return 17.0 * shape.nodes();
  }

  @Override
  public double plannedResolution() {
    return 0;
  }

  @Override
  public double expectedMagnitude(Bench bench) {
    // All terms have one sign, so the field reaches at least its largest term.
    return peak.magnitude();
  }

  @Override
  public Attempt attempt(Bench bench, double error) {
    double[] values = new double[Math.toIntExact(shape.nodes())];
    double bound = 0;
    if (!peak.isNegligible()) {
      double ratio = Math.max(1, 30 * potential.bound(peak.path()) / error);
      double path = peak.path() + Math.log(ratio) / problem.kappa();
      bound = sum(path, error / 10, values, bench.cancellation());
    }
    excluded.stream().forEach(node -> values[node] = Double.NaN);
    Grid grid = bench.work().allocate(shape);
    bench.work().upload(DoubleBuffer.wrap(values), grid, 0);
    return new Attempt(grid, bound, 0);
  }

  /** Adds the terms up to a path to the values, and returns a bound on the error. */
  private double sum(double last, double eachError, double[] values, Cancellation cancellation) {
    double[] errors = new double[values.length];
    double farthest = last + MARGIN / problem.kappa();
    TripletTable table = table(last, eachError, cancellation);
    triangles(farthest, cancellation)
        .forAll(
            (node, pair, first, second, path) -> {
              if (excluded.get(node)) {
                return;
              }
              if (path > last) {
                errors[node] += potential.bound(path);
                return;
              }
              TripletTable.Local local = table.at(pair, first, second);
              double energy = local.energy(pair, first, second);
              values[node] += energy;
              errors[node] += local.error(energy);
            });
    // The terms beyond the margin fall geometrically, but a node may have some and no nearer ones.
    return 1.3 * Arrays.stream(errors).max().orElse(0) + 10 * potential.bound(farthest);
  }

  /** Fits the table to a sample of the terms, so that the sum itself only reads it. */
  private TripletTable table(double last, double eachError, Cancellation cancellation) {
    int stride = (int) Math.ceil((searchCost(last) - TABLE_COST) / SAMPLED_VISITS);
    DoubleStream.Builder sample = DoubleStream.builder();
    triangles(last, cancellation)
        .forSample(
            stride,
            (node, pair, first, second, path) -> {
              if (!excluded.get(node)) {
                sample.add(pair).add(first).add(second);
              }
            });
    double largest = peak.bound() * TripletPotential.SHARE_OF_BOUND;
    TripletTable table = new TripletTable(problem.suspension(), eachError, largest, cancellation);
    table.expect(sample.build().toArray(), stride);
    return table;
  }
}
