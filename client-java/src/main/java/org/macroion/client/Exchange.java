package org.macroion.client;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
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
import org.macroion.v1.Failure;
import org.macroion.v1.FailureCode;
import org.macroion.v1.MacroionServiceGrpc;

/**
 * One Compute call, driven by the caller's thread. It never blocks on sending: a server whose
 * answers go unread stops taking requests, and both sides would then wait for ever.
 */
final class Exchange {
  private static final int MAX_MESSAGE_BYTES = 4 << 20;

  /** How many responses may wait to be handled. */
  private static final int READ_AHEAD = 32;

  private final ClientCall<ComputeRequest, ComputeResponse> call;
  private final Iterator<Iterator<ComputeRequest>> jobs;
  private final BooleanSupplier roomForJob;
  private final Consumer<ComputeResponse> responses;
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private Iterator<ComputeRequest> pieces = Collections.emptyIterator();
  private boolean allSent;
  private boolean closed;

  /** Takes the messages of each job, and draws a job only while {@code roomForJob} holds. */
  Exchange(
      Channel channel,
      Iterator<Iterator<ComputeRequest>> jobs,
      BooleanSupplier roomForJob,
      Consumer<ComputeResponse> responses) {
    // The listener only fills a queue, so it can run on the transport's own thread.
    CallOptions options = CallOptions.DEFAULT.withExecutor(Runnable::run);
    this.call = channel.newCall(MacroionServiceGrpc.getComputeMethod(), options);
    this.jobs = jobs;
    this.roomForJob = roomForJob;
    this.responses = responses;
  }

  void run() {
    call.start(new Listener(), new Metadata());
    try {
      call.request(READ_AHEAD);
      while (!closed) {
        boolean more = !allSent && (pieces.hasNext() || roomForJob.getAsBoolean());
        if (more && events.isEmpty() && call.isReady()) {
          sendNext();
        } else {
          events.take().run();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Status.CANCELLED.withDescription("interrupted").withCause(e).asRuntimeException();
    } finally {
      if (!closed) {
        call.cancel("the client gave up", null);
      }
    }
  }

  private void sendNext() {
    if (!pieces.hasNext() && jobs.hasNext()) {
      pieces = jobs.next();
    }
    if (pieces.hasNext()) {
      send(pieces.next());
    } else {
      allSent = true;
      call.halfClose();
    }
  }

  /** An oversized message would end the whole call, so it fails here, alone. */
  private void send(ComputeRequest request) {
    if (request.getSerializedSize() <= MAX_MESSAGE_BYTES) {
      call.sendMessage(request);
      return;
    }
    var failure =
        Failure.newBuilder()
            .setCode(FailureCode.FAILURE_CODE_INVALID_INPUT)
            .setField(
                switch (request.getJobCase()) {
                  case PAIR, PROFILE, CELL, MEAN_DENSITY -> "r_nm";
                  case TRIPLET -> "sides_nm";
                  default -> "";
                })
            .setMessage("the request is larger than 4 MiB: split its values among several jobs");
    responses.accept(
        ComputeResponse.newBuilder().setId(request.getId()).setFailure(failure).build());
  }

  private final class Listener extends ClientCall.Listener<ComputeResponse> {
    @Override
    public void onMessage(ComputeResponse response) {
      events.add(
          () -> {
            responses.accept(response);
            call.request(1);
          });
    }

    @Override
    public void onReady() {
      events.add(() -> {}); // Wakes the loop, which then looks at isReady.
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      events.add(
          () -> {
            closed = true;
            if (!status.isOk()) {
              throw status.asRuntimeException(trailers);
            }
          });
    }
  }
}
