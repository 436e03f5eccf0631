package org.macroion.server;

import org.macroion.v1.MacroionServiceGrpc;

/** The gRPC service. */
final class ComputeService extends MacroionServiceGrpc.MacroionServiceImplBase
    implements AutoCloseable {
  @Override
  public void close() {}
}
