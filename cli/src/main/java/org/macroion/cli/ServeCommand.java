package org.macroion.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.concurrent.Callable;
import org.macroion.formats.BadInputException;
import org.macroion.server.MacroionServer;
import org.macroion.server.ServerOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description = "Runs the gRPC server until it is stopped.",
    footer = "  macroion serve --port 50051")
final class ServeCommand implements Callable<Integer> {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "0 takes any free port. Default: ${DEFAULT-VALUE}.")
  int port = MacroionServer.DEFAULT_PORT;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Default: ${DEFAULT-VALUE}, which only this machine can reach.")
  String host = MacroionServer.DEFAULT_HOST;

  @Mixin final DeviceOptions devices = new DeviceOptions();

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (port < 0 || port > Connection.LAST_PORT) {
      throw new BadInputException(
          "--port must be from 0 to " + Connection.LAST_PORT + ", not " + port);
    }
    if (!address().isLoopbackAddress()) {
      spec.commandLine()
          .getErr()
          .println("warning: whoever can reach " + host + " can use this server, in plain text");
    }
    MacroionServer server =
        MacroionServer.listen(host, port, ServerOptions.DEFAULT.withDevices(devices.indices));
    Runtime.getRuntime().addShutdownHook(new Thread(server::close, "stop-server"));
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        "listening on " + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port());
    out.flush();
    server.awaitTermination();
    return 0;
  }

  @SuppressWarnings("AddressSelection") // The server binds this same first address.
  private InetAddress address() {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new BadInputException("--host: no address is known for '" + host + "'");
    }
  }
}
