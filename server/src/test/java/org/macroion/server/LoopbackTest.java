package org.macroion.server;

import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.macroion.client.MacroionClient;

/** Gives its subclasses a server on a loopback port, and a client with gRPC's default limits. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(300)
abstract class LoopbackTest {
  MacroionServer server;
  ManagedChannel channel;
  MacroionClient client;

  @BeforeAll
  void start() throws IOException {
    server = MacroionServer.listen(MacroionServer.DEFAULT_HOST, 0);
    channel = Grpc.newChannelBuilder(address(), InsecureChannelCredentials.create()).build();
    client = MacroionClient.on(channel);
  }

  String address() {
    return MacroionServer.DEFAULT_HOST + ":" + server.port();
  }

  @AfterAll
  void stop() {
    channel.shutdownNow();
    server.close();
  }
}
