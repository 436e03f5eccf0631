package org.macroion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.macroion.examples.PairTable;

/** Real processes, started through a symbolic link from a folder outside the checkout. */
@Timeout(value = 10, unit = TimeUnit.MINUTES) // Against a hang; the first test may have to build.
class LauncherTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final String SMALL_GRID =
      "grid in.xyz --diameter 100 --valence 100 --points 8 --tolerance 1e-2 --output out";

  @TempDir Path folder;

  @BeforeEach
  void prepareFolder() throws IOException {
    Files.createSymbolicLink(folder.resolve("a link"), ROOT.resolve("macroion"));
    Files.writeString(
        folder.resolve("in.xyz"), "1\nLattice=\"400 0 0 0 400 0 0 0 400\"\nC 1 2 3\n");
  }

  /** JUnit would warn about a link that leads out of its folder. */
  @AfterEach
  void removeLink() throws IOException {
    Files.delete(folder.resolve("a link"));
  }

  private ProcessBuilder launcher(String line) {
    var words = new ArrayList<>(List.of(folder.resolve("a link").toString()));
    words.addAll(List.of(line.split(" ", -1)));
    var builder = new ProcessBuilder(words).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return builder;
  }

  private Run finish(ProcessBuilder builder) throws IOException, InterruptedException {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    int status = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start().waitFor();
    return new Run(status, Files.readString(out), Files.readString(err));
  }

  @Test
  void runsTheFastBackEndWithoutAWordFromTheJvm() throws Exception {
    Run run = finish(launcher(SMALL_GRID + " --backend simd --format json"));
    assertThat(run.json().get("backend").getAsString()).isEqualTo("simd");
    assertThat(run.err()).doesNotContain("WARNING", "VM warning", "\r");
    assertThat(folder.resolve("out/triplet.png")).isNotEmptyFile();
  }

  @Test
  void gridsAreWrittenWhereNothingCanBeDrawn() throws Exception {
    ProcessBuilder builder = launcher(SMALL_GRID);
    // With a display that does not exist, graphics fail to start, as they do without fonts.
    builder.environment().remove("DISPLAY");
    builder.environment().put("MACROION_JAVA_OPTS", "-Djava.awt.headless=false");
    assertThat(finish(builder).succeeded().err()).contains("not their pictures");
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("density.npy", "pair.npy", "triplet.npy", "grid.json");
  }

  @Test
  void aWrongJavaHomeIsNamed() throws Exception {
    ProcessBuilder builder = launcher("--version");
    builder.environment().put("JAVA_HOME", folder.toString());
    Run run = finish(builder);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("JAVA_HOME");
  }

  @Test
  void aSignalLeavesNoFiles() throws Exception {
    Files.copy(ROOT.resolve("examples/fluid.xyz"), folder.resolve("fluid.xyz"));
    Process process =
        launcher("grid fluid.xyz --diameter 100 --valence 300 --points 200 --output out").start();
    try {
      while (process.isAlive() && !isWriting()) {
        Thread.sleep(10);
      }
    } finally {
      process.destroy();
    }
    assertThat(process.waitFor()).isEqualTo(143);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  private boolean isWriting() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.anyMatch(file -> file.endsWith("density.npy"));
    }
  }

  @Test
  void serveAnswersTheCommandAndTheJavaExample() throws Exception {
    Process server =
        launcher("serve --port 0").redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String address;
    try {
      address = server.inputReader(UTF_8).readLine().replace("listening on ", "");
      assertThat(address).startsWith("127.0.0.1:");
      String pair = "pair --r 250 --format csv" + Run.STATE;
      assertThat(Run.of(pair + " --server " + address).succeeded()).isEqualTo(Run.of(pair));

      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      var example =
          new ProcessBuilder(
              java,
              "-cp",
              System.getProperty("java.class.path"),
              PairTable.class.getName(),
              address);
      assertThat(finish(example).succeeded().out()).contains("250 nm    40.694 kT");
    } finally {
      server.destroy();
      server.waitFor();
    }
    Run unanswered = Run.of("backends --server " + address);
    assertThat(unanswered.status()).isEqualTo(1);
    assertThat(unanswered.err()).contains("no answer from the server");
  }
}
