package org.macroion.server;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.macroion.kernels.Backends;
import org.macroion.theory.InputException;
import org.macroion.v1.BackendStatus;

/** Opens each back end when a job first asks for it, and keeps it, with its plans, for the next. */
class BackendPool implements AutoCloseable {
  private static final String AUTO = "auto";

  private final Map<String, Backends.Choice> opened = new HashMap<>();

  final synchronized Backends.Choice get(String requested) {
    String name = requested.isEmpty() ? AUTO : requested;
    if (!name.equals(AUTO) && !Backends.NAMES.contains(name)) {
      throw new InputException(
          "backend", "the back end must be one of auto, " + String.join(", ", Backends.NAMES));
    }
    return opened.computeIfAbsent(name, this::open);
  }

  Backends.Choice open(String name) {
    return name.equals(AUTO) ? Backends.best() : new Backends.Choice(Backends.open(name), "");
  }

  final List<BackendStatus> list() {
    return Backends.list().stream()
        .map(
            backend ->
                BackendStatus.newBuilder()
                    .setName(backend.name())
                    .setAvailable(backend.available())
                    .setDetail(backend.detail())
                    .build())
        .toList();
  }

  @Override
  public final synchronized void close() {
    opened.values().forEach(choice -> choice.backend().close());
    opened.clear();
  }
}
