package org.macroion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code macroion} command. Each subcommand is a class of its own, listed here. */
@Command(
    name = "macroion",
    description = "Microion densities and effective interactions of charged colloids.",
    subcommands = {
      StateCommand.class,
      PairCommand.class,
      ProfileCommand.class,
      CellCommand.class,
      TripletCommand.class,
      GridCommand.class,
      EnergyCommand.class,
      RespondCommand.class,
      SweepCommand.class,
      ExportCommand.class,
      FiguresCommand.class,
      ServeCommand.class,
      BackendsCommand.class,
      SelfTestCommand.class,
      CommandLine.HelpCommand.class
    },
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExample:%n",
    footer = "  macroion state --diameter 100nm --valence 500 --volume-fraction 0.01")
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Not System.out, which would hide a failed write.
    var out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    System.exit(run(out, new PrintWriter(System.err, true, UTF_8), args));
  }

  /** Runs one command line and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine command =
        new CommandLine(new Main())
            .registerConverter(Double.class, Converters::number)
            .registerConverter(double.class, Converters::number)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setParameterExceptionHandler((problem, words) -> Failures.reportUsage(problem, err))
            .setExecutionExceptionHandler((problem, line, parsed) -> Failures.report(problem, err))
            .setOut(out)
            .setErr(err);
    int status;
    try {
      status = command.execute(args);
    } catch (OutOfMemoryError e) {
      status = Failures.report(e, err);
    }
    if (out.checkError() && status == 0) {
      status = Failures.report(new IOException("cannot write to standard output"), err);
    }
    err.flush();
    return status;
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    static String text() {
      return "macroion "
          + Objects.requireNonNullElse(
              Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    @Override
    public String[] getVersion() {
      return new String[] {text()};
    }
  }
}
