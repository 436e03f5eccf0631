package org.macroion.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.macroion.client.MacroionClient;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that asks a server and prints one report. */
abstract class ClientCommand implements Callable<Integer> {
  @Mixin final CommonOptions common = new CommonOptions();

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  CommandSpec spec;

  /** Does the command's work. */
  abstract Report run(MacroionClient client) throws IOException;

  @Override
  public final Integer call() throws IOException {
    common.validate();
    try (var connection = new Connection(common)) {
      Report report = run(connection.client());
      if (!report.note().isEmpty()) {
        err().println("note: " + report.note());
      }
      report.warnings().forEach(warning -> err().println("warning: " + warning));
      report.print(common.format, spec.commandLine().getOut());
    }
    return exitStatus();
  }

  /** The status once the report is printed. */
  int exitStatus() {
    return 0;
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
