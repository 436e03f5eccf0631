package org.macroion.kernels;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackendsTest {
  /** Prints what a JVM of its own chooses. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      Backends.Choice choice = Backends.bestCpu();
      System.out.println("chose " + choice.backend().name() + " [" + choice.reason() + "]");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--add-modules=jdk.incubator.vector, simd, []",
    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED, simd, []",
    "-Xmixed, jtransforms, --add-modules jdk.incubator.vector",
    "--add-modules=jdk.incubator.vector -XX:TieredStopAtLevel=1, jtransforms, optimising compiler"
  })
  void fallsBackAndSaysWhy(String options, String name, String reason) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options.split(" ", -1)));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Probe.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains("chose " + name, reason);
  }

  @Test
  void listsWhatEachRunsOn() {
    assertThat(Backends.list())
        .filteredOn(Backends.Availability::available)
        .extracting(Backends.Availability::detail)
        .anyMatch(detail -> detail.contains("-bit vectors"))
        .anyMatch(detail -> detail.contains("JTransforms"));
  }

  @Test
  void anUnknownNameGetsTheChoices() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Backends.open("fftw"))
        .withMessageContaining("cuda, simd, jtransforms");
  }
}
