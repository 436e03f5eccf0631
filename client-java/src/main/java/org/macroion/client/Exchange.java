package org.macroion.client;

import io.grpc.Channel;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.ComputeResponse;

/**
 * One Compute call, driven by the caller's thread. It never blocks on sending: a server whose
 * answers go unread stops taking requests, and both sides would then wait for ever.
 */
final class Exchange {
  private final Channel channel;
  private final Iterator<Iterator<ComputeRequest>> jobs;
  private final BooleanSupplier roomForJob;
  private final Consumer<ComputeResponse> responses;
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private Iterator<ComputeRequest> pieces = Collections.emptyIterator();

  /** Takes the messages of each job, and draws a job only while {@code roomForJob} holds. */
  Exchange(
      Channel channel,
      Iterator<Iterator<ComputeRequest>> jobs,
      BooleanSupplier roomForJob,
      Consumer<ComputeResponse> responses) {
    this.channel = channel;
    this.jobs = jobs;
    this.roomForJob = roomForJob;
    this.responses = responses;
  }

  void run() {
    var call = new ComputeCall(channel, events::add, responses, Exchange::requireSuccess);
    try {
      while (!call.isClosed()) {
        if (events.isEmpty() && call.isReady() && (pieces.hasNext() || roomForJob.getAsBoolean())) {
          sendNext(call);
        } else {
          events.take().run();
        }
      }
    } catch (InterruptedException e) {
      throw ComputeCall.interrupted(e);
    } finally {
      call.cancel();
    }
  }

  private void sendNext(ComputeCall call) {
    if (!pieces.hasNext() && jobs.hasNext()) {
      pieces = jobs.next();
    }
    if (pieces.hasNext()) {
      call.send(pieces.next());
    } else {
      call.finishSending();
    }
  }

  private static void requireSuccess(Status status, Metadata trailers) {
    if (!status.isOk()) {
      throw status.asRuntimeException(trailers);
    }
  }
}
