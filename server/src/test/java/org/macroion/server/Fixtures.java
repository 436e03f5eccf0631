package org.macroion.server;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.macroion.client.MacroionClient;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.ComputeResponse;
import org.macroion.v1.Expansion;
import org.macroion.v1.GridJob;
import org.macroion.v1.Quantity;
import org.macroion.v1.StateJob;
import org.macroion.v1.Suspension;

/** Valid requests for tests to start from. */
final class Fixtures {
  static final Suspension SALTY =
      Suspension.newBuilder()
          .setDiameterNm(100)
          .setValence(400)
          .setVolumeFraction(0.01)
          .setSaltMolar(1e-6)
          .build();

  private Fixtures() {}

  static ComputeRequest.Builder state(String id) {
    return ComputeRequest.newBuilder()
        .setId(id)
        .setState(StateJob.newBuilder().setSuspension(SALTY));
  }

  static ComputeRequest state(Consumer<Suspension.Builder> change) {
    var request = state("");
    change.accept(request.getStateBuilder().getSuspensionBuilder());
    return request.build();
  }

  /** Two macroions in a salt-free cubic box. */
  static GridJob.Builder dimer(int points) {
    var job = GridJob.newBuilder().addPoints(points);
    job.getSuspensionBuilder().setDiameterNm(106).setValence(200);
    job.getConfigurationBuilder()
        .addAllPositionsNm(List.of(100.0, 100.0, 100.0, 210.0, 210.0, 210.0))
        .getBoxBuilder()
        .addAllEdgesNm(List.of(530.0, 530.0, 530.0));
    return job;
  }

  static GridJob.Builder linearDensity(int points) {
    var job = dimer(points).addQuantities(Quantity.QUANTITY_DENSITY).setTolerance(1e-2);
    job.getSuspensionBuilder().setExpansion(Expansion.EXPANSION_LINEAR);
    return job;
  }

  static ComputeRequest grid(Consumer<GridJob.Builder> change) {
    var job = linearDensity(8);
    change.accept(job);
    return ComputeRequest.newBuilder().setGrid(job).build();
  }

  /** Waits for what another thread is about to do, and fails if it never does. */
  static void await(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > 40e9) {
        throw new AssertionError("waited in vain");
      }
      LockSupport.parkNanos(2_000_000);
    }
  }

  /** Sends requests over one call, and returns the results and failures. */
  static List<ComputeResponse> answers(MacroionClient client, List<ComputeRequest> requests) {
    List<ComputeResponse> answers = new ArrayList<>();
    client.computeAll(
        requests.iterator(),
        response -> {
          if (response.hasResult() || response.hasFailure()) {
            answers.add(response);
          }
        });
    return answers;
  }
}
