package org.macroion.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads configurations from bytes, for tests and as the target of the fuzzer. */
public final class Configurations {
  private Configurations() {}

  /** Any input must be read or refused; every other exception is a finding. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    double[] box = bytes.length % 2 == 0 ? new double[] {9, 0, 0, 0, 9, 0, 0, 0, 9} : new double[0];
    try {
      var unused = read(bytes, new ReadOptions(new double[] {1, 2, 3}, box, Set.of()));
    } catch (BadInputException refused) {
      // A refusal is a right answer to damage.
    }
  }

  static ReadOptions inUnitsOf(double nm, String... types) {
    return new ReadOptions(new double[] {nm, nm, nm}, new double[0], Set.of(types));
  }

  static List<Frame> read(byte[] bytes, ReadOptions options) throws IOException {
    Path file = Files.write(Files.createTempFile("frames", ""), bytes);
    try (var reader = new ConfigurationReader(file, options)) {
      var frames = new ArrayList<Frame>();
      while (reader.hasNext()) {
        frames.add(reader.next().orElseThrow());
      }
      return frames;
    } finally {
      Files.delete(file);
    }
  }
}
