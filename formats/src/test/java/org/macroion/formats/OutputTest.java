package org.macroion.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
  @TempDir Path folder;

  private void run(String label, boolean finishes, String... names) throws IOException {
    try (var output = new GridFolder(folder)) {
      for (String name : names) {
        Files.writeString(output.file(name), label);
      }
      if (finishes) {
        output.commit(Map.of("label", label));
      }
    }
  }

  @Test
  void npyFollowsTheSpecification() throws IOException {
    Path file = folder.resolve("a.npy");
    try (var npy = new NpyWriter(file, 1, 2, 1)) {
      npy.append(ByteBuffer.wrap("12345678".getBytes(ISO_8859_1)));
      npy.append(ByteBuffer.wrap("abcdefgh".getBytes(ISO_8859_1)));
      npy.finish();
    }
    assertThat(Files.readString(file, ISO_8859_1))
        .startsWith(
            "\u0093NUMPY\1\0v\0{'descr': '<f8', 'fortran_order': False, 'shape': (1, 2, 1), }")
        .endsWith(" \n12345678abcdefgh")
        .hasSize(128 + 16);
  }

  @Test
  void npyRefusesAWrongNumberOfValues() throws IOException {
    try (var npy = new NpyWriter(folder.resolve("a.npy"), 1, 2, 1)) {
      assertThatThrownBy(() -> npy.append(ByteBuffer.allocate(24))).hasMessageContaining("more");
      assertThatThrownBy(npy::finish).hasMessageContaining("2 values short");
    }
  }

  @Test
  void aFailedRunLeavesTheEarlierOneAsItWas() throws IOException {
    run("old", true, "a.npy");
    run("new", false, "a.npy", "b.npy");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.npy", "grid.json");
    assertThat(folder.resolve("a.npy")).hasContent("old");
    assertThat(folder.resolve("grid.json")).content().contains("old", "\"format_version\": 1");
  }

  @Test
  void runsNeverMixAndOtherFilesStay() throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "mine");
    run("old", true, "a.npy", "b.npy");
    run("new", true, "a.npy");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("a.npy", "grid.json", "notes.txt", "earlier-1");
    assertThat(folder.resolve("a.npy")).hasContent("new");
    assertThat(folder.resolve("earlier-1/b.npy")).hasContent("old");
    assertThat(folder.resolve("earlier-1/grid.json")).content().contains("old");
  }

  @Test
  void anotherProgramsIndexIsNotReplaced() throws IOException {
    Files.writeString(folder.resolve("grid.json"), "{\"mine\": 1}");
    assertThatThrownBy(() -> run("new", true, "a.npy"))
        .hasMessageContaining("not written by macroion");
  }

  @Test
  void jsonKeepsEveryBitAndHasNoNaN() {
    assertThat(Json.of(new double[] {0.1 + 0.2, Double.NaN}))
        .isEqualToIgnoringWhitespace("[0.30000000000000004,null]");
  }
}
