package org.macroion.theory.grid;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
  private record Term(int node, double pair, double first, double second, double path) {}

  @FunctionalInterface
  private interface TermVisitor {
    void visit(Term term);
  }

  /** The screening lengths beyond the last evaluated path over which bounds are summed. */
  private static final double MARGIN = 4;

  /** How many times the summed bounds of a node's terms may exceed its largest, at first guess. */
  private static final double LOOSENESS = 300;

  /** The cost of filling the table, in visits to a node. */
  private static final double TABLE_COST = 2e7;

  private static final int BATCH = 1 << 15;

  private final Problem problem;
  private final Shape shape;
  private final Nodes nodes;
  private final TripletPotential potential;
  private final BitSet excluded = new BitSet();

  /** The term of the largest bound. */
  private @Nullable Term peak;

  private double peakBound;

  private DirectTripletField(Problem problem, Shape shape) {
    this.problem = problem;
    this.shape = shape;
    nodes = new Nodes(problem, shape);
    potential = new TripletPotential(problem.suspension());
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
    if (excluded.cardinality() == shape.nodes()) {
      return true;
    }
    double step = Math.min(problem.radius() / 4, 1 / problem.kappa());
    for (; potential.bound(path) > Math.max(10 * peakBound, Tolerance.NEGLIGIBLE); step *= 2) {
      path += step;
      if (searchCost(path + depth) > budget) {
        return false;
      }
      forEachTerm(path, Cancellation.NEVER, this::offerPeak);
    }
    return true;
  }

  private void offerPeak(Term term) {
    if (potential.bound(term.path) > peakBound) {
      double bound = potential.tightBound(term.pair, term.first, term.second);
      if (bound > peakBound) {
        peakBound = bound;
        peak = term;
      }
    }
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
    return peak == null
        ? 0
        : -potential.energyWithin(1e-4 * peakBound, peak.pair, peak.first, peak.second);
  }

  @Override
  public Attempt attempt(Bench bench, double error) {
    double[] values = new double[Math.toIntExact(shape.nodes())];
    double bound = 0;
    if (peak != null && peakBound > Tolerance.NEGLIGIBLE) {
      double ratio = Math.max(1, 30 * potential.bound(peak.path) / error);
      double path = peak.path + Math.log(ratio) / problem.kappa();
      bound = sum(path, error / 5, values, bench.cancellation());
    }
    excluded.stream().forEach(node -> values[node] = Double.NaN);
    Grid grid = bench.work().allocate(shape);
    bench.work().upload(DoubleBuffer.wrap(values), grid, 0);
    return new Attempt(grid, bound, 0);
  }

  /** Adds the terms up to a path to the values, and returns a bound on the error. */
  private double sum(double path, double eachError, double[] values, Cancellation cancellation) {
    double[] errors = new double[values.length];
    double farthest = path + MARGIN / problem.kappa();
    TripletTable table =
        new TripletTable(
            problem.suspension(),
            eachError,
            peakBound * TripletPotential.SHARE_OF_BOUND,
            cancellation);
    List<Term> batch = new ArrayList<>();
    Runnable flush =
        () -> {
          double[] energies = evaluate(table, batch, cancellation);
          for (int i = 0; i < energies.length; i++) {
            values[batch.get(i).node] += energies[i];
            errors[batch.get(i).node] += Math.min(eachError, -TripletTable.LOOSEST * energies[i]);
          }
          batch.clear();
        };
    forEachTerm(
        farthest,
        cancellation,
        term -> {
          if (term.path > path) {
            errors[term.node] += potential.bound(term.path);
          } else if (batch.add(term) && batch.size() == BATCH) {
            flush.run();
          }
        });
    flush.run();
    // The terms beyond the margin fall geometrically, but a node may have some and no nearer ones.
    return 1.3 * Arrays.stream(errors).max().orElse(0) + 10 * potential.bound(farthest);
  }

  private static double[] evaluate(TripletTable table, List<Term> batch, Cancellation cancel) {
    double[] sides = new double[3 * batch.size()];
    for (int i = 0; i < batch.size(); i++) {
      sides[3 * i] = batch.get(i).pair;
      sides[3 * i + 1] = batch.get(i).first;
      sides[3 * i + 2] = batch.get(i).second;
    }
    TripletTable.Local[] locals = table.prepare(sides, batch.size());
    double[] energies =
        IntStream.range(0, locals.length)
            .parallel()
            .mapToDouble(
                i ->
                    cancel.isCancelled()
                        ? 0
                        : locals[i].energy(sides[3 * i], sides[3 * i + 1], sides[3 * i + 2]))
            .toArray();
    cancel.check();
    return energies;
  }

  private void forEachTerm(double path, Cancellation cancellation, TermVisitor visitor) {
    new Neighbours(problem.configuration(), path - problem.radius())
        .forEachPair(
            (i, j, dx, dy, dz, pair) -> {
              cancellation.check();
              double[] middle = problem.configuration().position(i);
              double[] half = {dx / 2, dy / 2, dz / 2};
              Arrays.setAll(middle, c -> middle[c] + half[c]);
              forEachTerm(middle, half, pair, path, visitor);
            });
  }

  private void forEachTerm(
      double[] middle, double[] half, double pair, double longest, TermVisitor visitor) {
    // The path is at least the distance to the far tip of the equilateral triangle on the pair.
    double radius = Math.sqrt(longest * longest - 0.75 * pair * pair);
    nodes.forEachWithin(
        middle,
        radius,
        (node, x, y, z) -> {
          if (!excluded.get(node)) {
            double first = Nodes.length(x + half[0], y + half[1], z + half[2]);
            double second = Nodes.length(x - half[0], y - half[1], z - half[2]);
            double path = potential.path(pair, first, second);
            if (path <= longest) {
              visitor.visit(new Term(node, pair, first, second, path));
            }
          }
        });
  }
}
