package org.macroion.server;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.Result;

/**
 * Runs jobs on three pools, so that none waits behind work of a heavier kind: radial jobs, the
 * checking of grid jobs, and their computation. Threads start on first use.
 */
final class Scheduler implements AutoCloseable {
  /** One grid job uses all cores. The further workers serve others while a reader is slow. */
  private static final int GRID_WORKERS = 4;

  private static final int STOP_SECONDS = 5;

  private final int cores = Runtime.getRuntime().availableProcessors();
  private final ExecutorService radial = pool("radial", Math.max(4, cores));
  private final ExecutorService admission = pool("admission", 2);
  private final ExecutorService grid = pool("grid", GRID_WORKERS);
  private final Limits limits;
  private final BackendPool backends;
  private final MemoryBudget memory;
  private final AtomicInteger queued = new AtomicInteger();
  private final AtomicInteger running = new AtomicInteger();
  private volatile boolean draining;

  Scheduler(Limits limits, BackendPool backends) {
    this.limits = limits;
    this.backends = backends;
    this.memory = new MemoryBudget(limits.memoryBytes());
  }

  /** Returns at once. The job is answered through {@code reply}, whatever becomes of it. */
  void submit(Submission submission, Reply reply) {
    if (draining) {
      reply.fail(BusyException.stopping());
      return;
    }
    ComputeRequest request = submission.request();
    switch (request.getJobCase()) {
      case GRID -> admit(reply, () -> new GridTask(submission, reply, limits, backends));
      case ENERGY -> admit(reply, () -> new EnergyTask(submission, reply, limits, backends));
      case RESPOND -> admit(reply, () -> new RespondTask(submission, reply, limits, backends));
      case SELF_TEST -> admit(reply, () -> new SelfTestTask(reply, backends));
      default -> execute(radial, reply, () -> reply.succeed(RadialJobs.run(request, reply)));
    }
  }

  private void admit(Reply reply, Supplier<GridWork> check) {
    execute(admission, reply, () -> enqueue(check.get(), reply));
  }

  private void enqueue(GridWork task, Reply reply) {
    reply.progress("queued", 0);
    reply.pauseClock();
    execute(grid, reply, () -> reply.succeed(runWithinBudget(task, reply)));
  }

  private Result.Builder runWithinBudget(GridWork task, Reply reply) {
    long bytes = task.memoryBytes();
    memory.acquire(bytes, reply);
    try {
      reply.resumeClock(); // Anew, to leave out the wait for memory.
      return task.run();
    } finally {
      memory.release(bytes);
    }
  }

  private void execute(ExecutorService pool, Reply reply, Runnable step) {
    queued.incrementAndGet();
    try {
      pool.execute(() -> runGuarded(reply, step));
    } catch (RejectedExecutionException e) {
      queued.decrementAndGet();
      reply.fail(e);
    }
  }

  /** Catches errors too: a job that died unanswered would keep its call open for ever. */
  private void runGuarded(Reply reply, Runnable step) {
    running.incrementAndGet();
    queued.decrementAndGet();
    try {
      reply.check();
      reply.resumeClock();
      step.run();
    } catch (Throwable thrown) {
      reply.fail(thrown);
    } finally {
      running.decrementAndGet();
    }
  }

  int queuedJobs() {
    return queued.get();
  }

  int runningJobs() {
    return running.get();
  }

  long reservedBytes() {
    return memory.usedBytes();
  }

  boolean drain(Duration patience) throws InterruptedException {
    draining = true;
    long start = System.nanoTime();
    while (queued.get() + running.get() > 0) {
      if (System.nanoTime() - start > patience.toNanos()) {
        return false;
      }
      Thread.sleep(20);
    }
    return true;
  }

  private static ExecutorService pool(String name, int threads) {
    return Executors.newFixedThreadPool(
        threads,
        work -> {
          var thread = new Thread(work, "macroion-" + name);
          thread.setDaemon(true);
          return thread;
        });
  }

  /** Waits briefly for jobs to notice that their calls are cancelled. It interrupts none. */
  @Override
  public void close() {
    List<ExecutorService> pools = List.of(radial, admission, grid);
    pools.forEach(ExecutorService::shutdown);
    try {
      for (ExecutorService pool : pools) {
        pool.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
