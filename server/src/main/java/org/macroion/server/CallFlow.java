package org.macroion.server;

import io.grpc.stub.ServerCallStreamObserver;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.macroion.v1.ComputeResponse;

/**
 * Flow control of one call, in both directions. Requests are taken only while the client reads its
 * answers and has few jobs open, which bounds the memory that a call can hold.
 *
 * <p>gRPC's observer is not thread-safe, so every use is under this object's monitor. Only {@link
 * #awaitReader} waits. It must not be called from a gRPC callback: callbacks run one at a time, so
 * the one that ends the wait would never come.
 */
final class CallFlow {
  private final ServerCallStreamObserver<?> observer;
  private final Consumer<ComputeResponse> output;
  private final boolean endsAtFailure;
  private final Limits limits;
  private int openJobs;
  private long openUploadBytes;
  private int awaitedMessages;
  private boolean inputEnded;
  private boolean completed;
  private volatile boolean cancelled;

  private CallFlow(
      ServerCallStreamObserver<?> observer,
      Consumer<ComputeResponse> output,
      boolean endsAtFailure,
      Limits limits) {
    this.output = output;
    this.endsAtFailure = endsAtFailure;
    this.observer = observer;
    this.limits = limits;
  }

  static CallFlow open(ServerCallStreamObserver<ComputeResponse> observer, Limits limits) {
    return new CallFlow(observer, observer::onNext, false, limits).start();
  }

  /** For a named method: one job at a time, and a failure becomes the call's status. */
  static CallFlow openSerial(
      ServerCallStreamObserver<?> observer, Consumer<ComputeResponse> output, Limits limits) {
    return new CallFlow(observer, output, true, limits).start();
  }

  private CallFlow start() {
    observer.disableAutoRequest();
    observer.setOnReadyHandler(this::readerCaughtUp);
    observer.setOnCancelHandler(this::cancel);
    advance();
    return this;
  }

  boolean isCancelled() {
    return cancelled;
  }

  synchronized void cancel() {
    cancelled = true;
    notifyAll();
  }

  /** Called after {@link #jobOpened}, lest the message's place be given away while it is in use. */
  synchronized void messageHandled() {
    awaitedMessages--;
    advance();
  }

  synchronized void endOfInput() {
    inputEnded = true;
    advance();
  }

  synchronized void jobOpened(long uploadBytes) {
    openJobs++;
    openUploadBytes += uploadBytes;
  }

  /** Sends a job's last response without waiting. At most one per open job can pile up. */
  synchronized void jobClosed(ComputeResponse last, long uploadBytes) {
    send(last);
    openJobs--;
    openUploadBytes -= uploadBytes;
    advance();
  }

  /** Sends a response that may as well be dropped when the reader is behind. */
  synchronized void offer(ComputeResponse response) {
    if (observer.isReady()) {
      send(response);
    }
  }

  synchronized void send(ComputeResponse response) {
    if (!cancelled && !completed) {
      if (endsAtFailure && response.hasFailure()) {
        cancel();
        observer.onError(Failures.asStatus(response.getFailure()));
      } else {
        output.accept(response);
      }
    }
  }

  /** Returns when the transport has room, and throws if the call is cancelled first. */
  synchronized void awaitReader() throws InterruptedException {
    while (!cancelled && !observer.isReady()) {
      wait();
    }
    if (cancelled) {
      throw new CancellationException();
    }
  }

  private synchronized void readerCaughtUp() {
    notifyAll();
    advance();
  }

  private synchronized void advance() {
    if (cancelled || completed) {
      return;
    }
    int room = (endsAtFailure ? 1 : Limits.JOBS_PER_CALL) - openJobs - awaitedMessages;
    if (inputEnded && openJobs == 0) {
      completed = true;
      observer.onCompleted();
    } else if (room > 0 && openUploadBytes < limits.uploadBytes() && observer.isReady()) {
      awaitedMessages += room;
      observer.request(room);
    }
  }
}
