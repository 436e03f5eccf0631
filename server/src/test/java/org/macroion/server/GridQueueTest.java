package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.macroion.server.Fixtures.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Of 6400 bytes, large jobs have 6000, and jobs of up to 100 are small. */
@Timeout(60)
class GridQueueTest {
  private final GridQueue queue =
      new GridQueue(new Limits(6400, 1, 1, 1, 1, 2, Duration.ofSeconds(1)));

  /** Queues a job in a call of its own. The list gets its ticket when it starts. */
  private List<GridQueue.Ticket> add(long bytes) {
    return add(bytes, new AtomicBoolean());
  }

  private List<GridQueue.Ticket> add(long bytes, AtomicBoolean cancelled) {
    List<GridQueue.Ticket> started = new ArrayList<>();
    queue.add(cancelled::get, bytes, started::add);
    return started;
  }

  @Test
  void smallJobsRunWhileLargeOnesFillMemoryAndQueue() {
    var first = add(6000);
    var second = add(6000);
    add(6000);
    assertThatThrownBy(() -> add(101)).isInstanceOf(BusyException.class);
    assertThat(add(100)).hasSize(1);
    assertThat(second).isEmpty();
    first.get(0).close();
    assertThat(second).hasSize(1);
    assertThat(queue.reservedBytes()).isEqualTo(6100);
    assertThat(queue.waitingJobs()).isEqualTo(1);
  }

  @Test
  void aLargeJobIsPassedOnlySoOften() {
    var running = add(1000);
    var huge = add(6000);
    for (int i = 0; i < GridQueue.MOST_OVERTAKES; i++) {
      var next = add(1000);
      running.get(0).close();
      running = next;
    }
    var late = add(1000);
    running.get(0).close();
    assertThat(huge).hasSize(1);
    assertThat(late).isEmpty();
  }

  @Test
  void aCancelledJobLeavesTheQueueWithNoMemory() {
    add(5000);
    var cancelled = new AtomicBoolean();
    var waiting = add(5000, cancelled);
    cancelled.set(true);
    queue.dispatch();
    waiting.get(0).close();
    assertThat(queue.waitingJobs()).isZero();
    assertThat(queue.reservedBytes()).isEqualTo(5000);
  }

  @Test
  void ofTwoJobsThatOutgrowTheMemoryOneWaitsAndOneIsToldToRetry() throws InterruptedException {
    var first = add(2500).get(0);
    var second = add(2500).get(0);
    first.growTo(3000);
    assertThat(queue.reservedBytes()).isEqualTo(5500);
    var grower = new Thread(() -> first.growTo(5000));
    grower.start();
    await(() -> grower.getState() == Thread.State.TIMED_WAITING);
    assertThat(add(200)).as("a job that would take the awaited memory").isEmpty();
    assertThatThrownBy(() -> second.growTo(5000)).isInstanceOf(BusyException.class);
    second.close();
    grower.join();
    assertThat(queue.reservedBytes()).isEqualTo(5200);
    first.close();
    assertThat(queue.reservedBytes()).isEqualTo(200);
  }
}
