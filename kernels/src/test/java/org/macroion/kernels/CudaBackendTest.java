package org.macroion.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.nio.DoubleBuffer;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.macroion.fakegpu.FakeGpu;

@Tag(FakeGpu.TAG)
class CudaBackendTest extends BackendContract {
  @Override
  Backend openBackend() {
    FakeGpu.reset();
    return Backends.open("cuda", List.of(0));
  }

  @AfterEach
  void usedTheDeviceProperly() {
    assertThat(FakeGpu.violations()).as(FakeGpu.lastViolation()).isZero();
  }

  @Test
  void copiesMayExceedTheStagingBuffer() {
    Shape shape = new Shape(107, 101, 103);
    double[] values = noise(shape);
    assertValues(upload(shape, values), values, 0);
  }

  @Test
  void pointsMayExceedOneBatch() {
    Points points = scatter(20_000);
    Window window = new Window(4);
    Shape shape = new Shape(9, 8, 7);
    Grid grid = workspace.spread(points, window, shape);
    try (Backend cpu = Backends.open("jtransforms");
        Workspace reference = cpu.open(SKEWED, Cancellation.NEVER)) {
      Grid expected = reference.spread(points, window, shape);
      DoubleBuffer values = DoubleBuffer.allocate((int) shape.nodes());
      reference.download(expected, 0, values);
      assertValues(grid, values.array(), ROUNDING);
      // The gradients are some hundred times larger than the values.
      assertArrayEquals(
          reference.gather(expected, points, window),
          workspace.gather(grid, points, window),
          100 * ROUNDING);
    }
  }
}
