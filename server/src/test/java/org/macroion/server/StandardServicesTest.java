package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.tuple;

import io.grpc.CallOptions;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.stub.ClientCalls;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.macroion.client.MacroionClient;
import org.macroion.v1.BackendStatus;

class StandardServicesTest extends LoopbackTest {
  @ParameterizedTest
  @ValueSource(strings = {"", "macroion.v1.MacroionService"})
  void reportsItsHealth(String service) {
    var request = HealthCheckRequest.newBuilder().setService(service).build();
    assertThat(HealthGrpc.newBlockingStub(channel).check(request).getStatus())
        .isEqualTo(ServingStatus.SERVING);
  }

  /** The two versions differ in name alone. */
  @ParameterizedTest
  @ValueSource(strings = {"v1", "v1alpha"})
  void describesItselfByReflection(String version) {
    var method =
        ServerReflectionGrpc.getServerReflectionInfoMethod().toBuilder()
            .setFullMethodName(
                "grpc.reflection." + version + ".ServerReflection/ServerReflectionInfo")
            .build();
    var request =
        ServerReflectionRequest.newBuilder().setFileContainingSymbol("macroion.v1.PairJob").build();
    var response =
        ClientCalls.blockingServerStreamingCall(channel, method, CallOptions.DEFAULT, request)
            .next();
    assertThat(response.getFileDescriptorResponse().getFileDescriptorProto(0).toStringUtf8())
        .contains("force_kt_per_nm");
  }

  @Test
  void listsItsBackends() {
    try (MacroionClient own = MacroionClient.connect(address())) {
      assertThat(own.backends())
          .extracting(BackendStatus::getName, BackendStatus::getAvailable)
          .hasSize(3)
          .contains(tuple("jtransforms", true));
    }
  }

  @Test
  void namesAPortThatIsTaken() {
    assertThatIOException()
        .isThrownBy(() -> MacroionServer.listen(MacroionServer.DEFAULT_HOST, server.port()))
        .withMessageStartingWith("cannot listen on " + address());
  }
}
