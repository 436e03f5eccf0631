package org.macroion.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.macroion.client.MacroionClient;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.ComputeResponse;
import org.macroion.v1.Expansion;
import org.macroion.v1.FailureCode;
import org.macroion.v1.GridInput;

/** Many clients at once against a server process that dies if its heap of 1 GB ever runs out. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StressTest {
  private static final int CLIENTS = 32;
  private static final int SMALL_POINTS = 8;

  /** Six such grids are more than the heap. Each has the small grid's nodes among its own. */
  private static final int LARGE_POINTS = 288;

  /** 32 such uploads are more than the server's buffers. */
  private static final int UPLOAD_MIB = 16;

  private final AtomicInteger largeAnswered = new AtomicInteger();
  private double[] calmDensity;
  private double calmPair;

  @Test
  void everyValidJobIsAnsweredOrToldToRetryAndTheMemoryComesBack() throws Exception {
    Process server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                WatchedServer.class.getName())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    try (BufferedReader output = server.inputReader(UTF_8)) {
      String address = MacroionServer.DEFAULT_HOST + ":" + output.readLine();
      try (var client = MacroionClient.connect(address)) {
        calmDensity = sampledDensity(client, SMALL_POINTS);
        calmPair = pair(client);
      }
      long idle = heapInUse(server, output);
      List<Callable<Boolean>> clients =
          IntStream.range(0, CLIENTS)
              .<Callable<Boolean>>mapToObj(seed -> () -> sendMix(address, seed))
              .toList();
      for (Future<Boolean> client : threads.invokeAll(clients)) {
        assertThat(client.get()).isTrue();
      }
      assertThat(largeAnswered).hasPositiveValue();
      assertThat(heapInUse(server, output)).isLessThan(idle + (16 << 20));
    } finally {
      threads.shutdownNow();
      server.destroyForcibly();
    }
  }

  private static long heapInUse(Process server, BufferedReader output) throws IOException {
    server.getOutputStream().write(0);
    server.getOutputStream().flush();
    return Long.parseLong(output.readLine());
  }

  private boolean sendMix(String address, int seed) {
    List<Consumer<MacroionClient>> mix = new ArrayList<>();
    mix.add(client -> assertThat(pair(client)).isEqualTo(calmPair));
    mix.add(client -> checkDensity(client, SMALL_POINTS));
    mix.add(StressTest::sendHopelessJobs);
    mix.add(StressTest::uploadZeroPotential);
    mix.add(seed % 4 == 0 ? client -> checkDensity(client, LARGE_POINTS) : StressTest::cancel);
    Collections.shuffle(mix, new Random(seed));
    try (var client = MacroionClient.connect(address)) {
      mix.forEach(step -> step.accept(client));
      return client.state(Fixtures.SALTY).hasVolumeEnergy();
    }
  }

  private static double pair(MacroionClient client) {
    return client.pair(Fixtures.SALTY, 150).getPair().getTotalKt(0);
  }

  private void checkDensity(MacroionClient client, int points) {
    double[] density = sampledDensity(client, points);
    if (density.length > 0) {
      double bothErrors = 2e-2 * Arrays.stream(calmDensity).max().orElseThrow();
      assertThat(density).containsExactly(calmDensity, within(bothErrors));
      largeAnswered.addAndGet(points == LARGE_POINTS ? 1 : 0);
    }
  }

  /** The density on the small grid's nodes, or nothing if the server says to retry. */
  private static double[] sampledDensity(MacroionClient client, int points) {
    int step = points / SMALL_POINTS;
    var samples = DoubleBuffer.allocate(SMALL_POINTS * SMALL_POINTS * SMALL_POINTS);
    Consumer<ComputeResponse> sample =
        response -> {
          DoubleBuffer values = values(response);
          int first = (int) response.getGridChunk().getFirstNode();
          for (int node = first + Math.floorMod(-first, step);
              node < first + values.limit();
              node += step) {
            if (node / points % step == 0 && node / points / points % step == 0) {
              samples.put(values.get(node - first));
            }
          }
        };
    var request = Fixtures.grid(job -> job.setPoints(0, points));
    return isAnswered(client, List.of(request), sample) ? samples.array() : new double[0];
  }

  /** With no potential, the density is the same at every node. */
  private static void uploadZeroPotential(MacroionClient client) {
    var job = ComputeRequest.newBuilder().setUploadBytes((long) UPLOAD_MIB << 20);
    job.getRespondBuilder()
        .setSuspension(Fixtures.SALTY)
        .setInput(GridInput.GRID_INPUT_POTENTIAL)
        .setBox(Fixtures.dimer(1).getConfiguration().getBox())
        .addPoints(128)
        .getSuspensionBuilder()
        .setExpansion(Expansion.EXPANSION_LINEAR);
    var piece = ComputeRequest.newBuilder().setUpload(ByteString.copyFrom(new byte[1 << 20]));
    List<ComputeRequest> requests = new ArrayList<>(List.of(job.build()));
    requests.addAll(Collections.nCopies(UPLOAD_MIB, piece.build()));
    // The net charge of the microions: Zη over a sphere's volume, spread over the free volume.
    double expected = 400 * 0.01 / (Math.PI / 6 * 1e6) / (1 - 0.01);
    isAnswered(
        client,
        requests,
        response ->
            assertThat(values(response).get(0)).isCloseTo(expected, within(1e-12 * expected)));
  }

  private static DoubleBuffer values(ComputeResponse response) {
    var bytes = response.getGridChunk().getValues().asReadOnlyByteBuffer();
    return bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }

  private static boolean isAnswered(
      MacroionClient client, List<ComputeRequest> requests, Consumer<ComputeResponse> chunks) {
    List<ComputeResponse> ends = new ArrayList<>();
    client.computeAll(
        requests.iterator(),
        response -> {
          if (response.hasGridChunk()) {
            chunks.accept(response);
          } else if (response.hasResult() || response.hasFailure()) {
            ends.add(response);
          }
        });
    assertThat(ends)
        .singleElement()
        .matches(
            end ->
                end.hasResult()
                    || end.getFailure().getCode() == FailureCode.FAILURE_CODE_RESOURCE_EXHAUSTED);
    return ends.get(0).hasResult();
  }

  private static void sendHopelessJobs(MacroionClient client) {
    List<ComputeRequest> requests =
        List.of(
            Fixtures.grid(job -> job.setPoints(0, 1000)),
            Fixtures.grid(job -> {}).toBuilder().setUploadBytes(1L << 40).build(),
            Fixtures.state(suspension -> suspension.setDiameterNm(Double.NaN)),
            Fixtures.grid(job -> {}).toBuilder().setUploadBytes(24).build());
    assertThat(Fixtures.answers(client, requests))
        .extracting(answer -> answer.getFailure().getCode())
        .filteredOn(code -> code != FailureCode.FAILURE_CODE_RESOURCE_EXHAUSTED)
        .hasSizeGreaterThanOrEqualTo(3)
        .containsOnly(
            FailureCode.FAILURE_CODE_OUT_OF_REACH, FailureCode.FAILURE_CODE_INVALID_INPUT);
  }

  /** Gives up on a large job at its first response, when it is queued or has just begun. */
  private static void cancel(MacroionClient client) {
    var requests = List.of(Fixtures.grid(job -> job.setPoints(0, LARGE_POINTS))).iterator();
    Consumer<ComputeResponse> giveUp =
        response -> {
          throw new CancellationException();
        };
    assertThatThrownBy(() -> client.computeAll(requests, giveUp))
        .isInstanceOf(CancellationException.class);
  }
}
