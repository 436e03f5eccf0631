package org.macroion.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The GPUs that a server in this process may use. */
final class DeviceOptions {
  @Option(
      names = "--devices",
      split = ",",
      paramLabel = "INDEX",
      description = "The GPUs that jobs are spread over, such as 0,2. Default: all.")
  List<Integer> indices = new ArrayList<>();
}
