package org.macroion.server;

import com.google.common.base.Throwables;
import io.grpc.BindableService;
import io.grpc.Server;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.macroion.v1.MacroionServiceGrpc;

/** All that only a listening server needs, in a class that an in-process one never loads. */
final class Network {
  private Network() {}

  static Server start(String host, int port, BindableService service) throws IOException {
    var health = new HealthStatusManager();
    health.setStatus(MacroionServiceGrpc.SERVICE_NAME, ServingStatus.SERVING);
    try {
      return NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getByName(host), port))
          .addService(service)
          .addService(health.getHealthService())
          .addService(ProtoReflectionServiceV1.newInstance())
          .addService(alphaReflection())
          .build()
          .start();
    } catch (IOException e) {
      String reason = Throwables.getRootCause(e).getMessage();
      throw new IOException("cannot listen on " + host + ":" + port + ": " + reason, e);
    }
  }

  /** Many tools still speak only the v1alpha form of reflection. */
  @SuppressWarnings("deprecation")
  private static BindableService alphaReflection() {
    return io.grpc.protobuf.services.ProtoReflectionService.newInstance();
  }
}
