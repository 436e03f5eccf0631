package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Backends;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Shape;
import org.macroion.theory.Expansion;
import org.macroion.theory.Suspension;
import org.macroion.theory.grid.Configuration;
import org.macroion.theory.grid.EnergyJob;
import org.macroion.theory.grid.Field;
import org.macroion.theory.grid.FieldJob;

/** Overlapping pairs in a small box outgrow their estimates, and must ask before they do. */
class RefinementMemoryTest {
  private static final long MEMORY = 1 << 27;

  private final Backend backend = Backends.open("jtransforms");

  @AfterEach
  void close() {
    backend.close();
  }

  @Test
  void aFieldAsksForMoreAndStopsIfRefused() {
    Configuration pair = pair(40);
    var fields = List.of(Field.TRIPLET);
    var job = new FieldJob(state(pair), pair, new Shape(4, 4, 4), fields, 1e-3, true, MEMORY);
    List<Field> delivered = new ArrayList<>();
    FieldJob.Listener listener = result -> delivered.add(result.field());
    job.beforeGrowing(refusingAbove(job.memoryBytes()));
    assertThatThrownBy(() -> job.run(backend, Cancellation.NEVER, listener))
        .isInstanceOf(BusyException.class);
    job.beforeGrowing(refusingAbove(MEMORY));
    job.run(backend, Cancellation.NEVER, listener);
    assertThat(delivered).isEqualTo(fields);
  }

  @Test
  void anEnergyAsksForMoreAndStopsIfRefused() {
    Configuration pair = pair(85);
    var job = new EnergyJob(state(pair), pair, true, 1e-3, true, MEMORY);
    job.beforeGrowing(refusingAbove(job.memoryBytes()));
    assertThatThrownBy(() -> job.run(backend, Cancellation.NEVER, (stage, fraction) -> {}))
        .isInstanceOf(BusyException.class);
  }

  private static LongConsumer refusingAbove(long most) {
    return bytes -> {
      if (bytes > most) {
        throw new BusyException("no memory is free");
      }
    };
  }

  private static Configuration pair(double distance) {
    double[] positions = {110, 110, 110, 110, 110, 110 + distance};
    return new Configuration(Cell.orthorhombic(220, 220, 220), positions);
  }

  private static Suspension state(Configuration pair) {
    return new Suspension(100, 300, pair.volumeFraction(100), 0, 1, 0.714, Expansion.CONSISTENT);
  }
}
