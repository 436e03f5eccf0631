package org.macroion.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultsFileTest {
  private static final List<String> LINES = List.of("\"a\r\nb\",100%0A", "µ,2", "c d,3");

  private static ResultsFile file(Path folder, String identity, boolean overwrite) {
    return new ResultsFile(folder.resolve("r.csv"), identity, List.of("x", "y"), overwrite);
  }

  /** Adds the missing rows, last first, and returns how many there were. */
  private static int fill(Journal journal) throws IOException {
    int missing = LINES.size() - journal.settled();
    for (int row = LINES.size() - 1; row >= 0; row--) {
      if (!journal.isSettled(row)) {
        journal.append(row, RowStatus.DONE, LINES.get(row));
      }
    }
    return missing;
  }

  private static byte[] fullJournal(Path folder) throws IOException {
    try (Journal journal = file(folder, "one", false).openJournal()) {
      fill(journal);
    }
    return Files.readAllBytes(folder.resolve("r.csv.journal"));
  }

  /** Finishes the sweep from a journal, and returns how many rows had to be computed. */
  private static int finishFrom(byte[] bytes, Path folder) throws IOException {
    Files.write(folder.resolve("r.csv.journal"), bytes);
    ResultsFile file = file(folder, "one", false);
    try (Journal journal = file.openJournal()) {
      int missing = fill(journal);
      file.publish(journal, LINES.size());
      assertThat(Files.readString(file.path()))
          .isEqualTo("x,y\n" + String.join("\n", LINES) + "\n");
      return missing;
    }
  }

  @Test
  void aJournalCutAtAnyByteKeepsItsWholeLines(@TempDir Path folder) throws IOException {
    byte[] bytes = fullJournal(folder);
    for (int length = 0; length <= bytes.length; length++) {
      long lines = IntStream.range(0, length).filter(i -> bytes[i] == '\n').count();
      assertThat(finishFrom(Arrays.copyOf(bytes, length), folder))
          .isEqualTo(LINES.size() - Math.max(0, lines - 1));
    }
  }

  @Test
  void aDamagedLineCostsOnlyItsRow(@TempDir Path folder) throws IOException {
    String text = new String(fullJournal(folder), StandardCharsets.UTF_8).replace("µ,2", "µ,7");
    assertThat(finishFrom(text.getBytes(StandardCharsets.UTF_8), folder)).isEqualTo(1);
  }

  @Test
  void anotherSweepsJournalGoesOnlyWhenAsked(@TempDir Path folder) throws IOException {
    byte[] bytes = fullJournal(folder);
    assertThatThrownBy(file(folder, "two", false)::openJournal).hasMessageContaining("changed");
    assertThat(folder.resolve("r.csv.journal")).hasBinaryContent(bytes);
    try (Journal journal = file(folder, "two", true).openJournal()) {
      assertThat(journal.settled()).isZero();
    }
  }

  @Test
  void formulasBecomeTextAndNumbersStayNumbers() {
    assertThat(ResultsCsv.line(List.of("=A1", "-1+2", " @x", "+cmd", "-1.5e-3", -2.0, "a-b")))
        .isEqualTo("'=A1,'-1+2,' @x,'+cmd,-1.5e-3,-2.0,a-b");
  }

  @Property(seed = "5")
  void anyTextReadsBackAndStartsNoFormula(
      @ForAll @Chars({'=', '-', '+', '@', '"', ',', ';', ' ', '\t', '\r', '\n', 'a'}) String text)
      throws IOException {
    try (var parser = CSVParser.parse(ResultsCsv.line(List.of(text, 1)), CSVFormat.RFC4180)) {
      String cell = parser.getRecords().get(0).get(0);
      assertThat(cell).isIn(text, "'" + text);
      assertThat(cell.strip()).doesNotMatch("(?s)[=+@-].*");
    }
  }
}
