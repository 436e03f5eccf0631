package org.macroion.theory.grid;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Band;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Grid;
import org.macroion.kernels.RadialTable;
import org.macroion.kernels.Shape;
import org.macroion.kernels.Spectrum;
import org.macroion.kernels.Window;
import org.macroion.kernels.Workspace;
import org.macroion.theory.Expansion;
import org.macroion.theory.Suspension;

/** Runs the same small jobs on a back end and on a yardstick, and compares every value. */
public final class SelfTest {
  /** Back ends do the same arithmetic in another order, so only rounding may differ. */
  public static final double BOUND = 1e-10;

  public static final long MEMORY_BYTES = 64L << 20;

  /**
   * One comparison.
   *
   * @param error the largest difference, relative to the yardstick's largest value
   * @param seconds the time of a second run, once plans and compiled code exist
   */
  public record Check(String name, double error, double seconds) {}

  private static final Cell CELL = Cell.orthorhombic(600, 450, 750);

  /** Even, prime and odd. */
  private static final Shape SHAPE = new Shape(48, 37, 45);

  private final Cancellation cancellation;
  private final Configuration configuration = shakenLattice();
  private final Map<String, Function<Backend, double[]>> jobs = new LinkedHashMap<>();
  private final Map<String, double[]> expected = new LinkedHashMap<>();

  public SelfTest(Backend yardstick, Cancellation cancellation) {
    this.cancellation = cancellation;
    jobs.put("convolution", this::convolution);
    jobs.put("spread and gather", this::spreadAndGather);
    for (Field field : List.of(Field.DENSITY, Field.PAIR, Field.TRIPLET)) {
      jobs.put(field.name().toLowerCase(Locale.ROOT) + " field", backend -> field(backend, field));
    }
    jobs.forEach((name, job) -> expected.put(name, job.apply(yardstick)));
  }

  public List<Check> run(Backend backend) {
    List<Check> checks = new ArrayList<>();
    expected.forEach(
        (name, wanted) -> {
          Function<Backend, double[]> job = Objects.requireNonNull(jobs.get(name));
          double first = difference(job.apply(backend), wanted);
          long start = System.nanoTime();
          double[] again = job.apply(backend);
          double seconds = (System.nanoTime() - start) / 1e9;
          checks.add(new Check(name, Math.max(first, difference(again, wanted)), seconds));
        });
    return checks;
  }

  /** NaN if the two are undefined in different places. */
  private static double difference(double[] got, double[] wanted) {
    double largest = 0;
    double difference = 0;
    for (int i = 0; i < wanted.length; i++) {
      if (!(Double.isNaN(got[i]) && Double.isNaN(wanted[i]))) {
        largest = Math.max(largest, Math.abs(wanted[i]));
        difference = Math.max(difference, Math.abs(got[i] - wanted[i]));
      }
    }
    return difference / largest;
  }

  private static Configuration shakenLattice() {
    Random random = new Random(1);
    double[] positions = new double[3 * 60];
    for (int i = 0; i < 60; i++) {
      int[] site = {i % 4, i / 4 % 3, i / 12};
      for (int c = 0; c < 3; c++) {
        positions[3 * i + c] = 150 * site[c] + 50 * random.nextDouble();
      }
    }
    return new Configuration(CELL, positions);
  }

  private double[] convolution(Backend backend) {
    double[] values = new Random(2).doubles(SHAPE.nodes()).map(u -> u - 0.5).toArray();
    RadialTable kernel = RadialTable.ofWaveNumber(k -> 1 / (1 + 100 * k * k), CELL, 1, 0.005);
    try (Workspace work = backend.open(CELL, cancellation)) {
      Grid grid = work.allocate(SHAPE);
      work.upload(DoubleBuffer.wrap(values), grid, 0);
      work.convolution(SHAPE, kernel).apply(grid);
      work.download(grid, 0, DoubleBuffer.wrap(values));
    }
    return values;
  }

  private double[] spreadAndGather(Backend backend) {
    try (Workspace work = backend.open(CELL, cancellation)) {
      Window window = new Window(8);
      Spectrum density = work.density(configuration.points(), new Band(9, 7, 12), window);
      return work.evaluate(
          List.of(new Workspace.Term(density, RadialTable.ONE)), configuration.points(), window);
    }
  }

  private double[] field(Backend backend, Field field) {
    Suspension suspension =
        new Suspension(
            100, 100, configuration.volumeFraction(100), 1e-6, 1, 0.714, Expansion.CONSISTENT);
    double[] values = new double[(int) SHAPE.nodes()];
    new FieldJob(suspension, configuration, SHAPE, List.of(field), 1e-3, false, MEMORY_BYTES)
        .run(backend, cancellation, result -> result.read(0, DoubleBuffer.wrap(values)));
    return values;
  }
}
