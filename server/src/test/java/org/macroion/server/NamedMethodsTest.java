package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.macroion.server.Fixtures.SALTY;

import com.google.protobuf.Any;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.protobuf.StatusProto;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.macroion.v1.CellJob;
import org.macroion.v1.CellRequest;
import org.macroion.v1.Failure;
import org.macroion.v1.GridRequest;
import org.macroion.v1.GridResponse;
import org.macroion.v1.MacroionServiceGrpc;
import org.macroion.v1.MeanDensityJob;
import org.macroion.v1.MeanDensityRequest;
import org.macroion.v1.PairJob;
import org.macroion.v1.PairRequest;
import org.macroion.v1.ProfileJob;
import org.macroion.v1.ProfileRequest;
import org.macroion.v1.Result;
import org.macroion.v1.StateJob;
import org.macroion.v1.StateRequest;
import org.macroion.v1.TripletJob;
import org.macroion.v1.TripletRequest;

/** The method for each kind of job gives what Compute gives. */
class NamedMethodsTest extends LoopbackTest {
  private MacroionServiceGrpc.MacroionServiceBlockingStub stub() {
    return MacroionServiceGrpc.newBlockingStub(channel);
  }

  private static void assertSame(Result named, Result computed) {
    assertThat(named.toBuilder().clearComputeSeconds().build())
        .isEqualTo(computed.toBuilder().clearComputeSeconds().build());
  }

  @Test
  void unaryMethods() {
    var state = StateRequest.newBuilder().setJob(StateJob.newBuilder().setSuspension(SALTY));
    assertSame(stub().state(state.build()).getResult(), client.state(SALTY));
    var pair =
        PairRequest.newBuilder().setJob(PairJob.newBuilder().setSuspension(SALTY).addRNm(150));
    assertSame(stub().pair(pair.build()).getResult(), client.pair(SALTY, 150));
    var profile =
        ProfileRequest.newBuilder().setJob(ProfileJob.newBuilder().setSuspension(SALTY).addRNm(70));
    assertSame(stub().profile(profile.build()).getResult(), client.profile(SALTY, 70));
    var triplet =
        TripletRequest.newBuilder()
            .setJob(
                TripletJob.newBuilder()
                    .setSuspension(SALTY)
                    .addAllSidesNm(List.of(110.0, 120.0, 130.0)));
    assertSame(stub().triplet(triplet.build()).getResult(), client.triplet(SALTY, 110, 120, 130));
    var cell = CellRequest.newBuilder().setJob(CellJob.newBuilder().setSuspension(SALTY));
    assertSame(stub().cell(cell.build()).getResult(), client.cell(cell.getJob()));
    var mean =
        MeanDensityRequest.newBuilder()
            .setJob(
                MeanDensityJob.newBuilder().setSuspension(SALTY).addRNm(70).addGRNm(100).addG(1));
    assertSame(stub().meanDensity(mean.build()).getResult(), client.meanDensity(mean.getJob()));
  }

  @Test
  void aGridLargerThanAMessageIsStreamed() {
    List<GridResponse> responses = new ArrayList<>();
    stub()
        .grid(GridRequest.newBuilder().setJob(Fixtures.linearDensity(90)).build())
        .forEachRemaining(responses::add);
    assertThat(responses.stream().mapToLong(r -> r.getGridChunk().getValues().size()).sum())
        .isEqualTo(8L * 90 * 90 * 90);
    assertThat(responses.get(responses.size() - 1).getResult().getGrid().getFieldsCount())
        .isEqualTo(1);
  }

  @Test
  void aFailureIsAStatusThatCarriesIt() {
    var request =
        PairRequest.newBuilder()
            .setJob(PairJob.newBuilder().setSuspension(SALTY).addRNm(1))
            .build();
    var key =
        Metadata.Key.of(
            "macroion.v1.failure-bin", ProtoUtils.metadataMarshaller(Failure.getDefaultInstance()));
    assertThatThrownBy(() -> stub().pair(request))
        .isInstanceOfSatisfying(
            StatusRuntimeException.class,
            e -> {
              assertThat(e.getStatus().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
              Failure failure = e.getTrailers().get(key);
              assertThat(failure.getField()).isEqualTo("r_nm");
              assertThat(StatusProto.fromThrowable(e).getDetailsList())
                  .containsExactly(Any.pack(failure));
            });
  }
}
