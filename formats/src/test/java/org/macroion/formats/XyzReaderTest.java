package org.macroion.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XyzReaderTest {
  private static final String SAMPLE =
      """
      2
      note="5 µM, Lattice=none" Lattice="8 0 0 1 7 0 2 3 9" Origin="-4 0 1" pbc="T T T" Properties=id:I:1:species:S:1:pos:R:3:q:R:1
      1 C 1.5 2 3 -1
      2 C\t4 5 -6e0 -1
      """;

  private static List<Frame> read(String text, String charset) throws IOException {
    return Configurations.read(
        text.getBytes(Charset.forName(charset)), Configurations.inUnitsOf(10));
  }

  private static void assertIsSample(Frame frame) {
    assertThat(frame.edges()).containsExactly(80, 0, 0, 10, 70, 0, 20, 30, 90);
    assertThat(frame.origin()).containsExactly(-40, 0, 10);
    assertThat(frame.positions()).containsExactly(15, 20, 30, 40, 50, -60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void encodingAndLineEndChangeNothing(String charset) throws IOException {
    for (String mark : charset.startsWith("UTF") ? List.of("", "\uFEFF") : List.of("")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        assertIsSample(read(mark + SAMPLE.replace("\n", end), charset).get(0));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[[8,0,0], [1,7,0], [2,3,9]]", "{8 0 0 1 7 0 2 3 9}", " '8 0 0 1 7 0 2 3 9'"})
  void takesEverySpellingOfAnArray(String lattice) throws IOException {
    assertIsSample(read(SAMPLE.replace("\"8 0 0 1 7 0 2 3 9\"", lattice), "UTF-8").get(0));
  }

  @Test
  void readsFrameAfterFrame() throws IOException {
    assertThat(read(SAMPLE + "\n" + SAMPLE + "\n", "UTF-8"))
        .extracting(frame -> frame.source().lines()[0])
        .containsExactly(3L, 8L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.5        | NaN     | line 3: 'NaN' is not a finite number
          1.5        | 1,5     | write decimals with a point
          -6e0 -1    | -6e0    | line 4: expected 6 columns
          T T T      | T T F   | line 2: pbc
          2 3 9      | 2 3     | line 2: Lattice needs 9
          Lattice="8 | Cell="8 | line 2: no box
          pos:R:3    | pos:R:2 | line 2: Properties
          Origin     | lattice | line 2: lattice is given twice
          """)
  void errorsNameTheLine(String good, String bad, String message) {
    assertThatThrownBy(() -> read(SAMPLE.replace(good, bad), "UTF-8"))
        .hasMessageContaining(message);
  }

  @Test
  void aWrongCountIsNoticed() {
    assertThatThrownBy(() -> read("999999999" + SAMPLE.substring(1), "UTF-8"))
        .hasMessageContaining("line 4: the file ends after 2 of 999999999");
    assertThatThrownBy(() -> read("1" + SAMPLE.substring(1), "UTF-8"))
        .hasMessageContaining("too small");
    assertThatThrownBy(() -> read("", "UTF-8")).hasMessageContaining("empty");
  }

  @Property(seed = "2", tries = 300)
  void damageIsReadOrRefusedButNeverCrashes(
      @ForAll @IntRange(max = 150) int at, @ForAll byte symbol) {
    String damaged = SAMPLE.substring(0, at) + (char) (symbol & 0xFF) + SAMPLE.substring(at + 1);
    Throwable thrown = catchThrowable(() -> read(damaged, "UTF-8"));
    assertThat(thrown == null || thrown instanceof BadInputException).as("%s", thrown).isTrue();
  }
}
