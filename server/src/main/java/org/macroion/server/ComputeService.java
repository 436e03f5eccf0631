package org.macroion.server;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.ComputeResponse;
import org.macroion.v1.ListBackendsRequest;
import org.macroion.v1.ListBackendsResponse;
import org.macroion.v1.MacroionServiceGrpc;

/** The gRPC service: the methods, and what all calls share. */
final class ComputeService extends MacroionServiceGrpc.MacroionServiceImplBase
    implements AutoCloseable {
  private final Limits limits;
  private final BackendPool backends;
  private final Scheduler scheduler;

  ComputeService(ServerOptions options) {
    this(Limits.forThisJvm(), new BackendPool(options.devices()));
  }

  ComputeService(Limits limits, BackendPool backends) {
    this.limits = limits;
    this.backends = backends;
    this.scheduler = new Scheduler(limits, backends);
  }

  @Override
  public StreamObserver<ComputeRequest> compute(StreamObserver<ComputeResponse> responses) {
    var flow = CallFlow.open((ServerCallStreamObserver<ComputeResponse>) responses, limits);
    return new Inbox(flow, scheduler, limits);
  }

  @Override
  public void listBackends(
      ListBackendsRequest request, StreamObserver<ListBackendsResponse> response) {
    response.onNext(ListBackendsResponse.newBuilder().addAllBackends(backends.list()).build());
    response.onCompleted();
  }

  @Override
  public void close() {
    scheduler.close();
    backends.close();
  }
}
