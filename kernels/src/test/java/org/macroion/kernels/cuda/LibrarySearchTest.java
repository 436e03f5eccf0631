package org.macroion.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LibrarySearchTest {
  private static final String LIBRARY = "libexample.so.1";

  @TempDir Path root;

  private Path install(String folder) throws IOException {
    return Files.createFile(Files.createDirectories(root.resolve(folder)).resolve(LIBRARY));
  }

  private LibrarySearch searchWith(String variable) {
    return new LibrarySearch(Map.of(variable, root.toString()), root);
  }

  @ParameterizedTest
  @CsvSource({
    "VIRTUAL_ENV, lib/python3.12/site-packages/nvidia/example/lib",
    "CONDA_PREFIX, lib/python3.9/site-packages/nvidia/example/lib",
    "CONDA_PREFIX, lib",
    "HOME, .local/lib/python3.11/site-packages/nvidia/example/lib",
    "CUDA_HOME, lib64",
    "UNRELATED, .venv/lib/python3.11/site-packages/nvidia/example/lib"
  })
  void findsWhatIsInstalled(String variable, String folder) throws IOException {
    Path file = install(folder);
    assertThat(searchWith(variable).find(LIBRARY, "example")).contains(file);
  }

  @Test
  void asksThePythonOnThePath() throws IOException {
    Path file = install("odd place/nvidia/example/lib");
    assertThat(searchWith("PATH").find(LIBRARY, "example")).isEmpty();
    Path python = root.resolve("python3");
    Files.writeString(python, "#!/bin/sh\necho; echo '" + root.resolve("odd place") + "'\n");
    assertThat(python.toFile().setExecutable(true)).isTrue();
    assertThat(searchWith("PATH").find(LIBRARY, "example")).contains(file);
  }

  @Test
  void knowsTheLoadersPath() throws IOException {
    install("");
    assertThat(searchWith("LD_LIBRARY_PATH").isOnLoaderPath(LIBRARY)).isTrue();
    assertThat(searchWith("UNRELATED").isOnLoaderPath(LIBRARY)).isFalse();
  }
}
