package org.macroion.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StateTableTest {
  private static final Map<Parameter, Double> STATE =
      Map.of(
          Parameter.DIAMETER, 100.0,
          Parameter.VALENCE, 500.0,
          Parameter.VOLUME_FRACTION, 0.01,
          Parameter.SALT, 2.5e-6);

  private static List<StateTable.Row> rows(String text, Charset charset) throws IOException {
    Path path = Files.createTempFile("states", ".csv");
    List<StateTable.Row> rows = new ArrayList<>();
    try (StateTable table = StateTable.open(Files.writeString(path, text, charset))) {
      for (StateTable.Row row = table.next(); row != null; row = table.next()) {
        rows.add(row);
      }
    } finally {
      Files.delete(path);
    }
    return rows;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "diameter_nm,valence,volume_fraction,salt_uM\n100,500,0.01,2.5\n",
        "Diameter Nm,Valence,Volume Fraction,Salt U M\n100,500,0.01,2.5\n",
        "DIAMETER_NM;VALENCE;VOLUME_FRACTION;SALT_UM;;\r\n100;500;0,01;2,5;;\r\n;;;;;\r\n",
        "Scan of March, part 2\n\nDiameter (µm)\tValence\tVolume fraction [%]\tSalt (µM)\n\n0,1\t500\t1\t2,5",
        "sep=;\nsalt; diameter ;eta;valence;salt_type\n2.5 µM;100 nm;1 %;5e2;NaCl\n",
        "\"diameter\",\"valence\",\"volume-fraction\",\"salt / mol/L\"\n\"100\",\"500\",\"0,01\",\"2.5E-06\"",
        "# diameter_nm,valence,volume_fraction,salt in mM\n100,500,.01,2500nM\n"
      })
  void readsOneStateHoweverItIsSaved(String text) throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252")) {
      assertThat(rows(text, Charset.forName(charset)))
          .singleElement()
          .satisfies(row -> assertThat(row.error()).isEmpty())
          .satisfies(row -> assertThat(row.values()).isEqualTo(STATE));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "valence;salt\\n1.500;0 ! ambiguous",
        "valence,salt\\n\"1,500\",0 ! ambiguous",
        "valence;salt\\n1 500;0 ! separators",
        "valence,salt\\n500,5 ! needs a unit",
        "valence,salt_uM\\n500,2,5 ! decimals with a point",
        "valence,salt_uM\\n500 ! has 1 cells",
        "valence,salt_uM\\nNaN,1 ! valence: 'NaN' is not a number",
        "diameter,salt_uM\\n3 kg,1 ! no unit here"
      })
  void aBadRowNamesItsCauseAndSparesTheNext(String text, String cause) throws IOException {
    String good = text.contains(";") ? "\n7;0" : "\n7,0";
    List<StateTable.Row> rows = rows(text.replace("\\n", "\n") + good, UTF_8);
    assertThat(rows.get(0).error().orElseThrow()).contains(cause);
    assertThat(rows.get(1).error()).isEmpty();
    assertThat(rows.get(1).line()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "1,2,3 ! found no header",
        "valence,salt_conc ! not understood",
        "diameter,valence\\nµm,-\\n1,2 ! row of their own",
        "salt_uM,salt_mM ! the same parameter",
        "valence,salt (g/L) ! no unit here",
        "Temperature,298\\nvalence,salt ! above the header",
        "valence,note\\n1,\"open\\n2,b ! never closed"
      })
  void aBadFileIsRefused(String text, String cause) {
    assertThatThrownBy(() -> rows(text.replace("\\n", "\n"), UTF_8))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void readsTemperatureAndExpansionAndLeavesEmptyCellsOut() throws IOException {
    StateTable.Row row = rows("valence,Temperature (°C),Expansion\n,25,Linear", UTF_8).get(0);
    assertThat(row.values()).isEqualTo(Map.of(Parameter.TEMPERATURE, 298.15));
    assertThat(row.expansion()).hasValue("linear");
  }

  @Property(tries = 200, seed = "1")
  void anyQuotedNoteComesBackAsItWas(
      @ForAll @StringLength(max = 12) @Chars({'a', ',', ';', '"', '\n', ' ', '=', 'µ'}) String note)
      throws IOException {
    String text = "note,valence\n\"" + note.replace("\"", "\"\"") + "\",5\n";
    assertThat(rows(text, UTF_8).get(0).cells()).containsExactly(note, "5");
  }
}
