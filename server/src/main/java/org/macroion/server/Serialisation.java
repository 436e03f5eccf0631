package org.macroion.server;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;

/**
 * Marks the calls whose responses are turned into bytes as they are sent, so that a response's
 * buffer is free again at once. An in-process client is handed the response itself.
 */
final class Serialisation implements ServerInterceptor {
  private static final Context.Key<Boolean> MARK = Context.keyWithDefault("serialised", false);

  static boolean appliesToCurrentCall() {
    return MARK.get();
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    return Contexts.interceptCall(Context.current().withValue(MARK, true), call, headers, next);
  }
}
