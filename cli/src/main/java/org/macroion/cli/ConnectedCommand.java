package org.macroion.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.macroion.client.MacroionClient;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that needs a server. */
abstract class ConnectedCommand implements Callable<Integer> {
  @Mixin final CommonOptions common = new CommonOptions();

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  CommandSpec spec;

  /** Does the command's work, and prints its outcome. */
  abstract void execute(MacroionClient client) throws IOException;

  @Override
  public final Integer call() throws IOException {
    common.validate();
    try (var connection = new Connection(common)) {
      execute(connection.client());
    }
    return exitStatus();
  }

  /** The status once the outcome is printed. */
  int exitStatus() {
    return 0;
  }

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
