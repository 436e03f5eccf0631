package org.macroion.server;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;

/**
 * A server in a process of its own. It prints its port, answers each byte of input with its heap in
 * use once it is idle, and ends with its input.
 */
final class WatchedServer {
  private WatchedServer() {}

  public static void main(String[] args) throws IOException {
    var service = new ComputeService(Limits.forThisJvm(), List.of());
    try (var server = MacroionServer.listen(MacroionServer.DEFAULT_HOST, 0, service)) {
      System.out.println(server.port());
      while (System.in.read() >= 0) {
        Fixtures.await(
            () -> service.reservedBytes() + service.queuedJobs() + service.runningJobs() == 0);
        // The first only ages the soft references.
        ManagementFactory.getMemoryMXBean().gc();
        ManagementFactory.getMemoryMXBean().gc();
        System.out.println(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
      }
    }
  }
}
