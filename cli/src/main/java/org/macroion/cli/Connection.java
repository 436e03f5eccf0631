package org.macroion.cli;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.macroion.client.MacroionClient;
import org.macroion.formats.BadInputException;
import org.macroion.server.MacroionServer;
import org.macroion.server.ServerOptions;

/** A client with the server that it talks to: a remote one, or one that lives as long as this. */
final class Connection implements AutoCloseable {
  private static final Pattern ADDRESS =
      Pattern.compile("(?:[\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})");
  static final int LAST_PORT = 65535;

  private final MacroionClient client;
  private final @Nullable MacroionServer own;

  /** Connects to the server that the options name, or else starts one in this process. */
  Connection(CommonOptions options) {
    String address = options.server;
    if (address == null) {
      own = MacroionServer.inProcess(ServerOptions.DEFAULT.withDevices(options.devices.indices));
      client = MacroionClient.on(own.channel());
      return;
    }
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > LAST_PORT) {
      throw new BadInputException(
          "--server must be HOST:PORT, such as localhost:50051, not '" + address + "'");
    }
    own = null;
    // With its scheme, so that a host's name is never taken for one.
    client = MacroionClient.connect("dns:///" + address.replace("[", "%5B").replace("]", "%5D"));
  }

  MacroionClient client() {
    return client;
  }

  @Override
  public void close() {
    client.close();
    if (own != null) {
      own.close();
    }
  }
}
