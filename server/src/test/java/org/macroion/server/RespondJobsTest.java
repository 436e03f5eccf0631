package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import io.grpc.StatusException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.macroion.client.GridSink;
import org.macroion.client.GridSource;
import org.macroion.client.Grids;
import org.macroion.client.MacroionException;
import org.macroion.v1.Expansion;
import org.macroion.v1.GridHeader;
import org.macroion.v1.MacroionServiceGrpc;
import org.macroion.v1.Quantity;
import org.macroion.v1.RespondJob;
import org.macroion.v1.RespondRequest;
import org.macroion.v1.RespondResponse;

class RespondJobsTest extends LoopbackTest {
  @ParameterizedTest
  @ValueSource(strings = {"simd", "jtransforms"})
  void aPlaneWaveMatchesItsClosedForm(String backend) {
    GridRecipes.checkPlaneWave(client, backend, 45, 40, 42);
  }

  @Test
  void aDensityLargerThanAMessageSetsItsOwnVolumeFraction() {
    var job =
        GridRecipes.potential(84, 84, 84)
            .clearInput()
            .addAllValues(Collections.nCopies(84 * 84 * 84, 1e-7));
    job.getSuspensionBuilder().clearVolumeFraction().setExpansion(Expansion.EXPANSION_LINEAR);
    Grids grids = client.respond(job.build());
    assertThat(grids.result().getSuspension().getVolumeFraction())
        .isCloseTo(Math.PI / 60, within(1e-14));
    assertThat(grids.values(Quantity.QUANTITY_DENSITY)[1234]).isCloseTo(400e-7, within(1e-16));
  }

  @Test
  void aValueThatIsNoNumberIsLocated() {
    double[] values = new double[24];
    values[17] = Double.NaN;
    assertRefused(GridRecipes.potential(2, 3, 4), values, "values", "(1, 1, 1)");
  }

  @Test
  void badJobsNameTheirField() {
    assertRefused(GridRecipes.potential(2, 3, 4), new double[23], "values", "24 values");
    assertRefused(
        GridRecipes.potential(1, 1, 1).setInputValue(9), new double[1], "input", "potential");
    assertRefused(GridRecipes.potential(1, 1, 1).clearBox(), new double[1], "box", "3 lengths");
    var job = GridRecipes.potential(1, 1, 1);
    job.getSuspensionBuilder().clearVolumeFraction();
    assertRefused(job, new double[1], "volume_fraction", "needs");
  }

  private void assertRefused(RespondJob.Builder job, double[] values, String field, String text) {
    assertThatThrownBy(() -> client.respond(job.build(), values))
        .isInstanceOfSatisfying(MacroionException.class, e -> assertThat(e.field()).contains(field))
        .hasMessageContaining(text);
  }

  @Test
  void aSourceThatEndsEarlyIsReported() {
    RespondJob job = GridRecipes.potential(2, 3, 4).build();
    GridSource source = (first, into) -> into.put(1);
    GridSink sink =
        new GridSink() {
          @Override
          public void begin(GridHeader header) {
            throw new AssertionError("a grid came for half an upload");
          }

          @Override
          public void write(ByteBuffer values) {}
        };
    assertThatThrownBy(() -> client.respond(job, 24, source, sink, progress -> {}))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("ended after 1");
  }

  @Test
  void theNamedMethodTakesAWholeUploadAndNoLess() throws InterruptedException, StatusException {
    assertThat(upload(192)).filteredOn(RespondResponse::hasGridChunk).hasSize(2);
    assertThatThrownBy(() -> upload(96))
        .hasMessageContaining("INVALID_ARGUMENT")
        .hasMessageContaining("96 of 192 bytes");
  }

  private List<RespondResponse> upload(int bytes) throws InterruptedException, StatusException {
    var call = MacroionServiceGrpc.newBlockingV2Stub(channel).respond();
    call.write(
        RespondRequest.newBuilder()
            .setJob(GridRecipes.potential(2, 3, 4))
            .setUploadBytes(192)
            .build());
    call.write(RespondRequest.newBuilder().setUpload(ByteString.copyFrom(new byte[bytes])).build());
    call.halfClose();
    List<RespondResponse> responses = new ArrayList<>();
    while (call.hasNext()) {
      responses.add(call.read());
    }
    return responses;
  }

  @Test
  void aQuarterOfEightGigabytesTakesAnUploadOf256Cubed() {
    assertThat(Limits.forHeap(1_900_000_000L).uploadBytes()).isGreaterThan(8L << 24);
  }
}
