package org.macroion.kernels.cuda;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Finds NVIDIA's shared libraries, without loading any. */
final class LibrarySearch {
  private static final List<String> SYSTEM_FOLDERS =
      List.of("/usr/lib/x86_64-linux-gnu", "/usr/lib64", "/usr/lib");

  private static final int PYTHON_SECONDS = 5;

  private final Map<String, String> environment;
  private final Path workingFolder;

  LibrarySearch(Map<String, String> environment, Path workingFolder) {
    this.environment = environment;
    this.workingFolder = workingFolder;
  }

  /** Whether the system's loader finds the library by its name alone. */
  boolean isOnLoaderPath(String library) {
    List<String> folders = new ArrayList<>(SYSTEM_FOLDERS);
    folders.addAll(List.of(environment.getOrDefault("LD_LIBRARY_PATH", "").split("[:;]", -1)));
    for (String folder : folders) {
      if (!folder.isEmpty() && new File(folder, library).exists()) {
        return true;
      }
    }
    try {
      byte[] cache = Files.readAllBytes(Path.of("/etc/ld.so.cache"));
      return new String(cache, StandardCharsets.ISO_8859_1).contains(library.concat("\0"));
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Looks in Python environments and CUDA toolkits. Python itself is asked last, since it is slow.
   *
   * @param component the folder below {@code nvidia} into which pip installs the library
   */
  Optional<Path> find(String library, String component) {
    Path inSite = Path.of("nvidia", component, "lib", library);
    return prefixes()
        .flatMap(prefix -> candidates(prefix, library, inSite))
        .filter(Files::isRegularFile)
        .findFirst()
        .or(() -> pythonPath().map(p -> p.resolve(inSite)).filter(Files::isRegularFile).findFirst())
        .map(Path::toAbsolutePath);
  }

  private Stream<Path> prefixes() {
    return Stream.of(
            variable("VIRTUAL_ENV"),
            variable("CONDA_PREFIX"),
            Stream.of(workingFolder.resolve(".venv")),
            variable("PYTHONUSERBASE"),
            variable("HOME").map(home -> home.resolve(".local")),
            variable("CUDA_HOME"),
            children(Path.of("/usr/local"), "cuda*").stream())
        .flatMap(paths -> paths);
  }

  private Stream<Path> variable(String name) {
    return Stream.ofNullable(environment.get(name)).filter(v -> !v.isEmpty()).map(Path::of);
  }

  private static Stream<Path> candidates(Path prefix, String library, Path inSite) {
    List<Path> files = new ArrayList<>();
    for (Path lib : List.of(prefix.resolve("lib"), prefix.resolve("lib64"))) {
      for (Path python : children(lib, "python3*")) {
        files.add(python.resolve("site-packages").resolve(inSite));
      }
      files.add(lib.resolve(library));
    }
    return files.stream();
  }

  /** The entries that match, in order. A folder that cannot be read has none. */
  static List<Path> children(Path folder, String glob) {
    List<Path> found = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, glob)) {
      entries.forEach(found::add);
    } catch (IOException e) {
      return List.of();
    }
    Collections.sort(found);
    return found;
  }

  /** Where the python3 on the PATH imports from, if there is one and it answers in time. */
  private Stream<Path> pythonPath() {
    ProcessBuilder builder =
        new ProcessBuilder(
                "/bin/sh", "-c", "exec python3 -c 'import sys; print(*sys.path, sep=chr(10))'")
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().clear();
    builder.environment().putAll(environment);
    try {
      Process python = builder.start();
      if (!python.waitFor(PYTHON_SECONDS, TimeUnit.SECONDS)) {
        python.destroyForcibly();
        return Stream.empty();
      }
      try (InputStream output = python.getInputStream()) {
        String text = new String(output.readAllBytes(), StandardCharsets.UTF_8);
        return text.lines().filter(line -> line.startsWith("/")).map(Path::of);
      }
    } catch (IOException e) {
      return Stream.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Stream.empty();
    }
  }
}
