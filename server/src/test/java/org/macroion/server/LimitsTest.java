package org.macroion.server;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.macroion.server.Fixtures.await;

import com.google.protobuf.ByteString;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.macroion.client.MacroionClient;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.ComputeResponse;
import org.macroion.v1.FailureCode;
import org.macroion.v1.MacroionServiceGrpc;

/** What a server with tight limits does with clients that are greedy, slow or gone. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LimitsTest {
  private static final Duration LONG = Duration.ofMinutes(5);
  private static final Duration BRIEF = Duration.ofMillis(500);

  /** Its 14 MB are more than the transport takes from a client that does not read. */
  private static final ComputeRequest LARGE = Fixtures.grid(job -> job.setPoints(0, 120));

  private ComputeService service;
  private MacroionServer server;
  private ManagedChannel channel;
  private MacroionClient client;

  private void serve(Duration stall) throws IOException {
    var limits = new Limits(32 << 20, 1 << 20, 10_000, 2_000_000, 5000, 1, stall);
    service = new ComputeService(limits, List.of());
    server = MacroionServer.listen(MacroionServer.DEFAULT_HOST, 0, service);
    channel =
        Grpc.newChannelBuilderForAddress(
                MacroionServer.DEFAULT_HOST, server.port(), InsecureChannelCredentials.create())
            .build();
    client = MacroionClient.on(channel);
  }

  @AfterEach
  void nothingIsLeftBehind() {
    try {
      await(() -> service.reservedBytes() + service.queuedJobs() + service.runningJobs() == 0);
    } finally {
      channel.shutdownNow();
      server.close();
    }
  }

  @Test
  void aRefusalSaysWhatWouldFit() throws IOException {
    serve(LONG);
    assertThatThrownBy(() -> client.compute(Fixtures.grid(job -> job.setPoints(0, 126))))
        .hasMessageContaining("at most 125³ points");
    assertThatThrownBy(() -> client.compute(announcing(24 * 9999)))
        .hasMessageContaining("10001 macroions, and this server takes at most 10000");
    assertThatThrownBy(() -> client.compute(announcing(1 << 20)))
        .hasMessageContaining("at most " + (1 << 20) / 72 + " macroions");
    assertThatThrownBy(() -> client.pair(Fixtures.SALTY, new double[5001]))
        .hasMessageContaining("from 1 to 5000");
  }

  @Test
  void aFullQueueSaysRetryAndSmallJobsGoOn() throws IOException {
    serve(LONG);
    Call holder = holdTheMemory();
    Call waiter = new Call(CallOptions.DEFAULT, LARGE).read();
    await(() -> !waiter.responses.isEmpty() && service.runningJobs() == 1);
    assertToldToRetry(LARGE, "queue is full");
    assertThat(client.compute(Fixtures.grid(job -> {})).hasGrid()).isTrue();
    holder.call.cancel("enough", null);
    await(() -> waiter.responses.stream().anyMatch(ComputeResponse::hasResult));
  }

  @Test
  void aDeadlineFreesTheMemory() throws IOException {
    serve(LONG);
    Call call = new Call(CallOptions.DEFAULT.withDeadlineAfter(1000, MILLISECONDS), LARGE);
    assertThat(call.status.join().getCode()).isEqualTo(Status.Code.DEADLINE_EXCEEDED);
  }

  @Test
  void aClientThatStopsReadingLosesItsCall() throws IOException {
    serve(BRIEF);
    Call call = holdTheMemory();
    await(() -> service.reservedBytes() == 0);
    assertThat(service.drain(Duration.ofSeconds(30))).as("the transport let go").isTrue();
    assertThat(call.read().status.join().isOk()).isFalse();
  }

  @Test
  void aStalledUploadLosesItsCall() throws IOException {
    serve(BRIEF);
    Status status = new Call(CallOptions.DEFAULT, announcing(240)).read().status.join();
    assertThat(status.getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
    assertThat(status.getDescription()).contains("stalled an upload for 0.5 s");
  }

  @Test
  void uploadsShareOneBound() throws IOException {
    serve(LONG);
    Call first = new Call(CallOptions.DEFAULT, announcing(200_000));
    await(() -> service.reservedBytes() > 0);
    assertToldToRetry(announcing(200_000), "memory for uploads");
    assertThat(client.state(Fixtures.SALTY).hasVolumeEnergy()).isTrue();
    first.call.cancel("enough", null);
  }

  @Test
  void aStreamOfLongRequestsWaitsForItsOwnMemory() throws IOException {
    serve(LONG);
    var request = ComputeRequest.newBuilder();
    request
        .getPairBuilder()
        .setSuspension(Fixtures.SALTY)
        .addAllRNm(Collections.nCopies(5000, 150.0));
    assertThat(Fixtures.answers(client, Collections.nCopies(8, request.build())))
        .hasSize(8)
        .allMatch(ComputeResponse::hasResult);
  }

  @Test
  void aDrainFinishesWhatWasAcceptedAndTakesNoMore() throws IOException {
    serve(LONG);
    Call running = holdTheMemory();
    long held = service.reservedBytes();
    Call uploading = new Call(CallOptions.DEFAULT, announcing(24)).read();
    await(() -> service.reservedBytes() > held);
    Call idle = new Call(CallOptions.DEFAULT, Fixtures.state("").build()).read();
    await(() -> !idle.responses.isEmpty());

    var drained = CompletableFuture.supplyAsync(() -> service.drain(LONG));
    assertThat(idle.status.join().getCode()).isEqualTo(Status.Code.UNAVAILABLE);
    assertThatThrownBy(() -> client.state(Fixtures.SALTY)).hasMessageContaining("stopping");
    assertThat(drained).isNotDone();
    uploading.call.sendMessage(
        ComputeRequest.newBuilder().setUpload(ByteString.copyFrom(new byte[24])).build());
    running.read();
    for (Call call : List.of(running, uploading)) {
      assertThat(call.status.join().getCode()).isEqualTo(Status.Code.UNAVAILABLE);
      assertThat(call.responses).anyMatch(ComputeResponse::hasResult);
    }
    assertThat(drained.join()).isTrue();
  }

  @Test
  void aDrainThatRunsOutOfTimeStopsTheJobs() throws IOException {
    serve(LONG);
    holdTheMemory();
    assertThat(service.drain(Duration.ZERO)).isFalse();
  }

  private void assertToldToRetry(ComputeRequest request, String cause) {
    var failure = Fixtures.answers(client, List.of(request)).get(0).getFailure();
    assertThat(failure.getCode()).isEqualTo(FailureCode.FAILURE_CODE_RESOURCE_EXHAUSTED);
    assertThat(failure.getMessage()).contains(cause);
  }

  private static ComputeRequest announcing(long bytes) {
    return Fixtures.grid(job -> {}).toBuilder().setUploadBytes(bytes).build();
  }

  private Call holdTheMemory() {
    var call = new Call(CallOptions.DEFAULT, LARGE);
    await(() -> service.reservedBytes() > 0);
    return call;
  }

  /** A call that has sent one request, stays open, and reads nothing until told to. */
  private final class Call extends ClientCall.Listener<ComputeResponse> {
    final ClientCall<ComputeRequest, ComputeResponse> call;
    final List<ComputeResponse> responses = new CopyOnWriteArrayList<>();
    final CompletableFuture<Status> status = new CompletableFuture<>();

    Call(CallOptions options, ComputeRequest request) {
      call = channel.newCall(MacroionServiceGrpc.getComputeMethod(), options);
      call.start(this, new Metadata());
      call.sendMessage(request);
    }

    Call read() {
      call.request(Integer.MAX_VALUE);
      return this;
    }

    @Override
    public void onMessage(ComputeResponse response) {
      responses.add(response);
    }

    @Override
    public void onClose(Status end, Metadata trailers) {
      status.complete(end);
    }
  }
}
