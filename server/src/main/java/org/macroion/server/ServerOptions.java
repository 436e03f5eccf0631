package org.macroion.server;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a server is set up. Start from {@link #DEFAULT}. Immutable. Security, metrics and the log
 * concern only a server that listens.
 */
public final class ServerOptions {
  public static final ServerOptions DEFAULT =
      new ServerOptions(List.of(), Limits.forThisJvm(), Security.NONE, null, null);

  private final List<Integer> devices;
  private final Limits limits;
  private final Security security;
  private final @Nullable InetSocketAddress metrics;
  private final @Nullable Consumer<String> log;

  private ServerOptions(
      List<Integer> devices,
      Limits limits,
      Security security,
      @Nullable InetSocketAddress metrics,
      @Nullable Consumer<String> log) {
    this.devices = devices;
    this.limits = limits;
    this.security = security;
    this.metrics = metrics;
    this.log = log;
  }

  /** The indices of the GPUs that jobs are spread over. Empty, the default, means all. */
  public ServerOptions withDevices(List<Integer> indices) {
    return new ServerOptions(List.copyOf(indices), limits, security, metrics, log);
  }

  /** Replaces {@link Limits#forThisJvm}. */
  public ServerOptions withLimits(Limits limits) {
    return new ServerOptions(devices, limits, security, metrics, log);
  }

  /** Replaces {@link Security#NONE}. */
  public ServerOptions withSecurity(Security security) {
    return new ServerOptions(devices, limits, security, metrics, log);
  }

  /** Serves Prometheus metrics over plain HTTP at this address. Port 0 takes any free one. */
  public ServerOptions withMetrics(InetSocketAddress address) {
    return new ServerOptions(devices, limits, security, address, log);
  }

  /** Hands over one line of JSON for each call that has ended, from any thread. */
  public ServerOptions withLog(Consumer<String> lines) {
    return new ServerOptions(devices, limits, security, metrics, lines);
  }

  List<Integer> devices() {
    return devices;
  }

  Limits limits() {
    return limits;
  }

  Security security() {
    return security;
  }

  @Nullable InetSocketAddress metrics() {
    return metrics;
  }

  @Nullable Consumer<String> log() {
    return log;
  }
}
