package org.macroion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class MainTest {
  static Stream<String> subcommands() {
    return new CommandLine(Main.class)
        .getSubcommands().keySet().stream().filter(name -> !name.equals("help"));
  }

  @ParameterizedTest
  @MethodSource("subcommands")
  void aSubcommandIsTheSameAloneAsAmongTheOthers(String name) {
    assertThat(Run.of(name + " --help").succeeded().out())
        .startsWith("Usage: macroion " + name)
        .isEqualTo(Run.of("help " + name).succeeded().out());
  }
}
