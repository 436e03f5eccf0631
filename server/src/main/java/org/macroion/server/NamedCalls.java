package org.macroion.server;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.function.Function;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.ComputeResponse;

/** Serves the methods that are named after one kind of job, by the same path as Compute. */
record NamedCalls(Calls calls) {
  <R extends Message> void runOne(
      ComputeRequest.Builder job, StreamObserver<R> responses, R prototype) {
    Inbox inbox = open(responses, prototype);
    inbox.onNext(job.build());
    inbox.onCompleted();
  }

  <Q, R extends Message> StreamObserver<Q> runEach(
      Function<Q, ComputeRequest.Builder> translate, StreamObserver<R> responses, R prototype) {
    Inbox inbox = open(responses, prototype);
    return new StreamObserver<>() {
      @Override
      public void onNext(Q request) {
        inbox.onNext(translate.apply(request).build());
      }

      @Override
      public void onError(Throwable cause) {
        inbox.onError(cause);
      }

      @Override
      public void onCompleted() {
        inbox.onCompleted();
      }
    };
  }

  private <R extends Message> Inbox open(StreamObserver<R> responses, R prototype) {
    return calls.open(
        (ServerCallStreamObserver<R>) responses,
        event -> forward(event, responses, prototype),
        true);
  }

  /** Moves an event to the field of the same name. A unary method has none for progress. */
  @SuppressWarnings("unchecked") // A message's builder builds that message's own type.
  private static <R extends Message> void forward(
      ComputeResponse event, StreamObserver<R> responses, R prototype) {
    FieldDescriptor from =
        ComputeResponse.getDescriptor().findFieldByNumber(event.getEventCase().getNumber());
    FieldDescriptor to = prototype.getDescriptorForType().findFieldByName(from.getName());
    if (to != null) {
      responses.onNext((R) prototype.toBuilder().setField(to, event.getField(from)).build());
    }
  }
}
