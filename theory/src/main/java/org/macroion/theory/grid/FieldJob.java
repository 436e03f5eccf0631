package org.macroion.theory.grid;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongConsumer;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.Grid;
import org.macroion.kernels.Range;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Workspace;
import org.macroion.theory.Figures;
import org.macroion.theory.InputException;
import org.macroion.theory.OutOfReachException;
import org.macroion.theory.Suspension;
import org.macroion.theory.Validity;
import org.macroion.theory.Warning;
import org.macroion.theory.grid.FieldRecipe.Attempt;
import org.macroion.theory.grid.FieldRecipe.Bench;

/** Fields of one configuration on one grid, each to a tolerance. A job is checked when made. */
public final class FieldJob {
  /** Receives a job's output on the thread that runs it. */
  public interface Listener {
    /** Reports the start of a stage, and the fraction of the job that is done. */
    default void progress(String stage, double fraction) {}

    /** Receives each field as soon as it is done. It is freed when this call returns. */
    void field(FieldResult result);
  }

  /** The grid, and the scratch of the transform that fills it. */
  private static final int BYTES_PER_OUTPUT_NODE = 12;

  /** Aiming below the tolerance leaves room for a guess at the magnitude that is too high. */
  private static final double AIM = 0.8;

  private static final int MOST_ATTEMPTS = 12;

  private final Problem problem;
  private final double tolerance;
  private final Shape shape;
  private final Map<Field, FieldRecipe> recipes = new LinkedHashMap<>();
  private final Map<Field, List<Warning>> delivered = new LinkedHashMap<>();
  private final long memoryBytes;
  private final double plannedBytes;
  private final double resolution;

  /**
   * Plans a job.
   *
   * @param memoryLimit the most bytes that its grids may take
   * @throws InputException for a bad value or overlapping cores
   * @throws OutOfReachException if the job does not fit in the memory limit
   */
  public FieldJob(
      Suspension suspension,
      Configuration configuration,
      Shape shape,
      List<Field> fields,
      double tolerance,
      boolean allowOverlap,
      long memoryLimit) {
    Tolerance.require(tolerance);
    if (fields.isEmpty()) {
      throw new InputException("quantities", "name at least one quantity");
    }
    this.tolerance = tolerance;
    this.shape = shape;
    long outputBytes = outputBytes(shape, memoryLimit);
    problem = Problem.of(suspension, configuration, allowOverlap, memoryLimit - outputBytes);
    double bytes = 0;
    double finest = 0;
    for (Field field : fields) {
      try {
        FieldRecipe recipe = recipes.computeIfAbsent(field, this::recipe);
        bytes = Math.max(bytes, recipe.plannedBytes());
        finest = Math.max(finest, recipe.plannedResolution());
      } catch (Shortfall shortfall) {
        throw explain(shortfall, field);
      }
    }
    resolution = finest;
    plannedBytes = bytes;
    memoryBytes = Math.min(memoryLimit, outputBytes + (long) bytes);
  }

  private static long outputBytes(Shape shape, long memoryLimit) {
    double bytes = (double) BYTES_PER_OUTPUT_NODE * shape.nodes();
    long most = Math.min(Shape.MAX_NODES, memoryLimit / BYTES_PER_OUTPUT_NODE);
    if (shape.nodes() > most) {
      throw new OutOfReachException(
          "a grid of "
              + shape
              + " points needs "
              + Figures.ofBytes(bytes)
              + " of memory, and "
              + Figures.ofBytes((double) most * BYTES_PER_OUTPUT_NODE)
              + " are available; use fewer than "
              + (int) Math.cbrt((double) most)
              + "³ points");
    }
    return (long) bytes;
  }

  private FieldRecipe recipe(Field field) {
    return switch (field) {
      case DENSITY, COUNTERIONS, COIONS, POTENTIAL ->
          new DensityField(problem, Mixture.of(field, problem), shape, AIM * tolerance);
      case PAIR -> new PairField(problem, shape, AIM * tolerance);
      case TRIPLET -> TripletField.cheapest(problem, shape, AIM * tolerance);
    };
  }

  /** The memory that the job expects to take. Refinement may take more, up to the limit. */
  public long memoryBytes() {
    return memoryBytes;
  }

  /**
   * Names who is told the job's total memory before each refinement, and may wait or throw. The
   * results do not depend on how long it waits.
   */
  public void beforeGrowing(LongConsumer reserve) {
    double planned = problem.bytes(resolution / problem.radius());
    problem.growth().sumBytes = plannedBytes;
    problem.growth().listener =
        bytes -> reserve.accept(memoryBytes + (long) Math.max(0, bytes - planned));
  }

  /**
   * Computes the fields in the order given, and returns the warnings beyond the state's own. After
   * a back end has failed, another call goes on with the fields that were not delivered.
   */
  public List<Warning> run(Backend backend, Cancellation cancellation, Listener listener) {

    try (Workspace work = backend.open(problem.cell(), cancellation);
        Refinement refinement = new Refinement(work, problem, shape, resolution)) {
      Bench bench = new Bench(work, refinement, cancellation);

      for (Map.Entry<Field, FieldRecipe> entry : recipes.entrySet()) {
        if (delivered.containsKey(entry.getKey())) {
          continue;
        }
        listener.progress(name(entry.getKey()), (double) delivered.size() / recipes.size());
        try {
          Range range = deliver(entry.getKey(), entry.getValue(), bench, listener);
          delivered.put(entry.getKey(), warnings(entry.getKey(), range));
        } catch (Shortfall shortfall) {
          throw explain(shortfall, entry.getKey());
        }
      }
    }
    List<Warning> warnings = new ArrayList<>(problem.packing().warnings());
    delivered.values().forEach(warnings::addAll);
    if (recipes.containsKey(Field.COIONS) || recipes.containsKey(Field.COUNTERIONS)) {
      warnings.addAll(Validity.ofCoions(problem.suspension()));
    }
    return warnings;
  }

  /** The tolerance is relative to a magnitude that is known only afterwards, hence the loop. */
  private Range deliver(Field field, FieldRecipe recipe, Bench bench, Listener listener) {
    double allowed = AIM * tolerance * recipe.expectedMagnitude(bench);
    for (int tries = 1; ; tries++) {
      Attempt attempt = recipe.attempt(bench, Math.max(allowed, Tolerance.NEGLIGIBLE));
      try (Grid grid = attempt.grid()) {
        Range range = bench.work().range(grid);
        double magnitude = range.largestMagnitude();
        double estimate =
            isEmpty(range)
                ? 0
                : Tolerance.relative(attempt.error(), magnitude)
                    + 2 * FieldRecipe.TABLE_SHARE * tolerance;
        if (estimate <= tolerance) {
          Shape working = attempt.cutoff() == 0 ? shape : problem.workingShape(attempt.cutoff());
          listener.field(new FieldResult(field, bench.work(), grid, range, estimate, working));
          return range;
        }
        if (tries == MOST_ATTEMPTS) {
          throw new Shortfall(estimate / tolerance, 0);
        }
        double miss = AIM * tolerance * magnitude / Math.max(allowed, attempt.error());
        // A magnitude that is all error says nothing of the true one, so steps are limited.
        allowed *= Math.max(Math.min(0.5, miss), Math.pow(1e-3, tries));
      }
    }
  }

  private List<Warning> warnings(Field field, Range range) {
    if (isEmpty(range)) {
      return List.of(
          new Warning(
              "no_defined_nodes",
              name(field) + " is NaN throughout: every node is nearer than σ to a centre"));
    }
    // Values that are zero within the error may come out slightly negative.
    boolean density = field == Field.DENSITY || field == Field.COUNTERIONS || field == Field.COIONS;
    boolean negative = density && range.min() < -tolerance * range.largestMagnitude();
    return negative ? Validity.ofDensity(range.min()) : List.of();
  }

  private static boolean isEmpty(Range range) {
    return range.min() > range.max();
  }

  private OutOfReachException explain(Shortfall shortfall, Field field) {
    return shortfall.explain(name(field), tolerance, problem);
  }

  private static String name(Field field) {
    return "the " + field.name().toLowerCase(Locale.ROOT) + " field";
  }
}
