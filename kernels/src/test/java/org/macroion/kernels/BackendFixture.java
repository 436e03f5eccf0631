package org.macroion.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.macroion.kernels.Workspace.Term;

/** A back end with a workspace in a skewed, left-handed cell, and seeded random input. */
abstract class BackendFixture {
  static final Cell SKEWED = new Cell(3, 0.4, -0.3, 1.1, 2.5, 0.2, -0.7, 0.9, -4);
  static final Cell BOX = Cell.orthorhombic(3, 2.5, 4);

  static final Shape SMALL = new Shape(6, 5, 7);

  /** Rounding in sums of some thousand terms of order 1. */
  static final double ROUNDING = 1e-12;

  final Random random = new Random(7);

  /** How many more polls find the workspace not cancelled. */
  final AtomicInteger patience = new AtomicInteger(Integer.MAX_VALUE);

  Backend backend;
  Workspace workspace;

  abstract Backend openBackend();

  @BeforeEach
  void open() {
    backend = openBackend();
    workspace = backend.open(SKEWED, () -> patience.getAndDecrement() <= 0);
  }

  @AfterEach
  void close() {
    workspace.close();
    backend.close();
  }

  /** A cubic, which a table holds exactly, that is cut off with a jump. */
  static DoubleUnaryOperator cubic(double reach) {
    return x -> x < reach ? 1 + x / reach * (0.5 - x * x / (reach * reach)) : 0;
  }

  static RadialTable table(double reach) {
    return RadialTable.of(cubic(reach), reach / 8, 8);
  }

  static List<Term> whole(Spectrum spectrum) {
    return List.of(new Term(spectrum, RadialTable.ONE));
  }

  void moveTo(Cell cell) {
    workspace.close();
    workspace = backend.open(cell, Cancellation.NEVER);
  }

  double[] noise(Shape shape) {
    return random.doubles(shape.nodes(), -1, 1).toArray();
  }

  Points scatter(int count) {
    return Points.weighted(
        workspace.cell(),
        random.doubles(3L * count, -9, 9).toArray(),
        random.doubles(count, -1, 1).toArray());
  }

  Grid upload(Shape shape, double... values) {
    Grid grid = workspace.allocate(shape);
    workspace.upload(DoubleBuffer.wrap(values), grid, 0);
    return grid;
  }

  double[] download(Grid grid) {
    double[] values = new double[(int) grid.shape().nodes()];
    workspace.download(grid, 0, DoubleBuffer.wrap(values));
    return values;
  }

  void assertValues(Grid grid, double[] expected, double tolerance) {
    assertArrayEquals(expected, download(grid), tolerance);
  }
}
