package org.macroion.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.ComputeResponse;
import org.macroion.v1.Failure;
import org.macroion.v1.FailureCode;
import org.macroion.v1.GridChunk;
import org.macroion.v1.GridHeader;
import org.macroion.v1.GridJob;
import org.macroion.v1.MacroionServiceGrpc;
import org.macroion.v1.Quantity;
import org.macroion.v1.Result;

/** The client against a scripted server, which can misbehave as the real one does not. */
class MacroionClientTest {
  private static final ComputeResponse FOUR_NODES =
      ComputeResponse.newBuilder()
          .setGridHeader(
              GridHeader.newBuilder()
                  .setQuantity(Quantity.QUANTITY_PAIR)
                  .addAllPoints(List.of(1, 2, 2)))
          .build();
  private static final ComputeResponse DONE =
      ComputeResponse.newBuilder().setResult(Result.getDefaultInstance()).build();

  @Test
  void joinsLittleEndianChunks() throws IOException {
    Grids grids = replay(FOUR_NODES, ones(0, 1), ones(1, 3), DONE);
    assertThat(grids.values(Quantity.QUANTITY_PAIR)).containsExactly(1, 1, 1, 1);
  }

  @Test
  void acceptsNoGridThatIsNotWhole() {
    for (ComputeResponse[] script :
        new ComputeResponse[][] {
          {FOUR_NODES, ones(0, 3), DONE},
          {FOUR_NODES, ones(0, 5), DONE},
          {FOUR_NODES, ones(0, 2), ones(0, 2), DONE},
          {FOUR_NODES, ones(0, 2), FOUR_NODES, ones(0, 4), DONE},
          {FOUR_NODES, ones(0, 4)},
        }) {
      assertThatThrownBy(() -> replay(script)).hasMessageStartingWith("DATA_LOSS");
    }
  }

  @Test
  void aFailureKeepsItsDetails() {
    var failure =
        Failure.newBuilder()
            .setCode(FailureCode.FAILURE_CODE_OUT_OF_REACH)
            .setMessage("too tight")
            .setBestTolerance(1e-5);
    assertThatThrownBy(() -> replay(ComputeResponse.newBuilder().setFailure(failure).build()))
        .hasMessage("too tight")
        .isInstanceOfSatisfying(
            MacroionException.class,
            e -> {
              assertThat(e.code()).isEqualTo(FailureCode.FAILURE_CODE_OUT_OF_REACH);
              assertThat(e.field()).isEmpty();
              assertThat(e.bestTolerance()).hasValue(1e-5);
            });
  }

  @Property(tries = 30, seed = "1")
  void splittingKeepsEveryPosition(
      @ForAll @IntRange(min = 1, max = 3) int pieces,
      @ForAll @IntRange(min = -1, max = 1) int excess) {
    double[] positions = new Random(pieces).doubles(pieces * 32_768L + excess).toArray();
    var request = ComputeRequest.newBuilder();
    for (double x : positions) {
      request.getGridBuilder().getConfigurationBuilder().addPositionsNm(x);
    }
    var messages = Uploads.split(request.build());
    ComputeRequest head = messages.next();
    var joined = new ArrayList<>(head.getGrid().getConfiguration().getPositionsNmList());
    assertThat(head.getUploadBytes()).isEqualTo(8L * (positions.length - joined.size()));
    while (messages.hasNext()) {
      var bytes = messages.next().getUpload().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
      while (bytes.hasRemaining()) {
        joined.add(bytes.getDouble());
      }
    }
    assertThat(joined.stream().mapToDouble(x -> x).toArray()).isEqualTo(positions);
  }

  private static ComputeResponse ones(int firstNode, int count) {
    ByteString values = ByteString.fromHex("000000000000f03f".repeat(count));
    return ComputeResponse.newBuilder()
        .setGridChunk(GridChunk.newBuilder().setFirstNode(firstNode).setValues(values))
        .build();
  }

  private static Grids replay(ComputeResponse... script) throws IOException {
    String name = InProcessServerBuilder.generateName();
    Server server =
        InProcessServerBuilder.forName(name).addService(new Scripted(script)).build().start();
    ManagedChannel channel = InProcessChannelBuilder.forName(name).build();
    try (MacroionClient client = MacroionClient.on(channel)) {
      return client.grid(GridJob.getDefaultInstance());
    } finally {
      channel.shutdownNow();
      server.shutdownNow();
    }
  }

  private static final class Scripted extends MacroionServiceGrpc.MacroionServiceImplBase {
    private final List<ComputeResponse> script;

    Scripted(ComputeResponse... script) {
      this.script = List.of(script);
    }

    @Override
    public StreamObserver<ComputeRequest> compute(StreamObserver<ComputeResponse> responses) {
      return new StreamObserver<>() {
        @Override
        public void onNext(ComputeRequest request) {
          script.forEach(responses::onNext);
        }

        @Override
        public void onError(Throwable cause) {}

        @Override
        public void onCompleted() {
          responses.onCompleted();
        }
      };
    }
  }
}
