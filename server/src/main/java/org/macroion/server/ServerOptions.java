package org.macroion.server;

import java.util.List;

/** How a server is set up. Start from {@link #DEFAULT}. Immutable. */
public final class ServerOptions {
  public static final ServerOptions DEFAULT = new ServerOptions(List.of());

  private final List<Integer> devices;

  private ServerOptions(List<Integer> devices) {
    this.devices = devices;
  }

  /** The indices of the GPUs that jobs are spread over. Empty, the default, means all. */
  public ServerOptions withDevices(List<Integer> indices) {
    return new ServerOptions(List.copyOf(indices));
  }

  List<Integer> devices() {
    return devices;
  }
}
