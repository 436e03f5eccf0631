package org.macroion.server;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one call that wait for its socket. An in-process call has none: its client is handed
 * the responses themselves.
 *
 * <p>The queue is deep only while a grid is sent. A shallow one would run dry between chunks, and
 * one that was always deep would let idle calls hold memory that no budget counts. Not thread-safe.
 */
final class SendQueue {
  private static final Context.Key<SendQueue> CURRENT = Context.key("send queue");
  private static final int SHALLOW_BYTES = 32 << 10;
  private static final int DEEP_BYTES = 2 << 20;

  private final ServerCall<?, ?> call;
  private int grids;

  private SendQueue(ServerCall<?, ?> call) {
    this.call = call;
  }

  static ServerInterceptor interceptor() {
    return new ServerInterceptor() {
      @Override
      public <Q, R> ServerCall.Listener<Q> interceptCall(
          ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        Context context = Context.current().withValue(CURRENT, new SendQueue(call));
        return Contexts.interceptCall(context, call, headers, next);
      }
    };
  }

  static @Nullable SendQueue ofCurrentCall() {
    return CURRENT.get();
  }

  /** Counts a grid in or out. gRPC takes the new depth as a hint, and signals no change. */
  void addGrids(int change) {
    grids += change;
    call.setOnReadyThreshold(grids > 0 ? DEEP_BYTES : SHALLOW_BYTES);
  }
}
