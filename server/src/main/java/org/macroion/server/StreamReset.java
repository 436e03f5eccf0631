package org.macroion.server;

import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import java.util.concurrent.TimeoutException;

/**
 * Lets the server reset a stream. A status would queue behind the data that a client does not read,
 * and gRPC drops that data only when the call's context times out. So each call's context gets a
 * parent that can be made to.
 */
final class StreamReset extends ServerStreamTracer.Factory {
  private static final Context.Key<Runnable> RESET = Context.keyWithDefault("reset", () -> {});

  /** What resets the current call. It does nothing on a server without this tracer. */
  static Runnable ofCurrentCall() {
    return RESET.get();
  }

  @Override
  public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
    return new ServerStreamTracer() {
      @Override
      public Context filterContext(Context context) {
        Context.CancellableContext parent = context.withCancellation();
        return parent.withValue(
            RESET, () -> parent.cancel(new TimeoutException("the client stopped reading")));
      }
    };
  }
}
