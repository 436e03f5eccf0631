package org.macroion.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.macroion.fakegpu.FakeGpu;

/** NVIDIA's own assembler takes the PTX that the product makes, and keeps it all in registers. */
@Tag(FakeGpu.TAG)
class AssemblyTest {
  private static final String NO_SPILLS = "0 bytes spill stores, 0 bytes spill loads";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {70, 80, 90})
  void everyKernelAssemblesWithoutSpills(int architecture) throws Exception {
    String ptx = ptxFor(architecture);
    assertThat(ptx).contains(".target sm_" + architecture);
    String report = assemble(ptx, "--gpu-name=sm_" + architecture);
    List<String> entries = find("\\.entry (\\w+)", ptx);
    assertThat(entries).isNotEmpty();
    assertThat(find("Function properties for (\\w+)", report)).containsAll(entries);
    assertThat(spills(report)).as(report).containsOnly(NO_SPILLS);
  }

  @Test
  void tooFewRegistersShowAsSpills() throws Exception {
    String report = assemble(ptxFor(80), "--gpu-name=sm_80", "--maxrregcount=24");
    assertThat(spills(report)).anyMatch(line -> !line.equals(NO_SPILLS));
  }

  private static String ptxFor(int architecture) {
    Natives.loadDriver();
    Natives.loadToolkit();
    return KernelCompiler.ptxFor(new Gpu(0, "any", architecture, 1));
  }

  private String assemble(String ptx, String... options) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("kernels.ptx"), ptx);
    ProcessBuilder ptxas =
        new ProcessBuilder(System.getenv("FAKE_GPU_HOME") + "/ptxas", "--verbose", "kernels.ptx");
    ptxas.command().addAll(List.of(options));
    Process process = ptxas.directory(folder.toFile()).redirectErrorStream(true).start();
    String report = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(report).isZero();
    return report;
  }

  private static List<String> spills(String report) {
    return find("(\\d+ bytes spill stores, \\d+ bytes spill loads)", report);
  }

  private static List<String> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
