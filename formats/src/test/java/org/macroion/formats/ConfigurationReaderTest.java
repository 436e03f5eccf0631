package org.macroion.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.macroion.formats.Configurations.inUnitsOf;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The samples named tilted hold one frame, worked out by hand in each format's conventions. */
class ConfigurationReaderTest {
  private static final double[] NONE = {};
  private static final double[] CUBE = {90, 0, 0, 0, 90, 0, 0, 0, 90};
  private static final ReadOptions BOXED = new ReadOptions(new double[] {2, 2, 10}, CUBE, Set.of());

  private static byte[] sample(String name) throws IOException {
    try (var bytes = Configurations.class.getResourceAsStream("/configurations/" + name)) {
      return bytes.readAllBytes();
    }
  }

  private static String text(String name) throws IOException {
    return new String(sample(name), UTF_8);
  }

  private static List<Frame> read(String text, ReadOptions options) throws IOException {
    return Configurations.read(text.getBytes(UTF_8), options);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }

  private static void assertIsTilted(byte[] bytes) throws IOException {
    Frame frame = Configurations.read(bytes, inUnitsOf(100, "1")).get(0);
    assertThat(frame.edges()).containsExactly(800, 0, 0, 100, 400, 0, -200, 100, 1600);
    assertThat(frame.origin()).containsExactly(-350, -250, -800);
    assertThat(frame.positions()).containsExactly(0, 0, 0, 175, 125, 400);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tilted.dump", "tilted.data", "tilted.xyz", "tilted.gsd"})
  void everyFormatGivesTheSameFrame(String name) throws IOException {
    byte[] plain = sample(name);
    byte[] packed = gzip(plain);
    assertIsTilted(plain);
    assertIsTilted(packed);
    assertThatThrownBy(() -> Configurations.read(plain, inUnitsOf(1)))
        .hasMessageContainingAll("unequal, from 0.5 to 1.0", "--type");
    assertThatThrownBy(() -> Configurations.read(plain, inUnitsOf(1, "C")))
        .hasMessageContaining("there are '1', '2'");
    assertThatThrownBy(() -> assertIsTilted(Arrays.copyOf(packed, packed.length / 2)))
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tilted.dump", "tilted.data", "tilted.xyz"})
  void encodingLineEndCaseAndSpacingChangeNothing(String name) throws IOException {
    assertIsTilted(text(name).replace("\n", " \r\n").replace(" ", " \t").getBytes(UTF_16));
    assertIsTilted(text(name).toUpperCase(Locale.ROOT).getBytes(UTF_8));
    assertIsTilted(text(name).toLowerCase(Locale.ROOT).getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tilted.dump", "tilted.data", "tilted.gsd"})
  void aUnitIsNeverGuessed(String name) {
    assertThatThrownBy(
            () -> Configurations.read(sample(name), new ReadOptions(NONE, NONE, Set.of("1"))))
        .hasMessageContaining("--length-unit");
  }

  @Test
  void aStatedUnitHoldsForEveryFrameUnlessTheUserGivesOne() throws IOException {
    var stated = new ReadOptions(NONE, NONE, Set.of("1"));
    String dump = "ITEM: UNITS\nmicro\n" + text("tilted.dump").repeat(2);
    assertThat(read(dump, stated)).extracting(frame -> frame.edges()[0]).containsExactly(8e3, 8e3);
    assertIsTilted(dump.getBytes(UTF_8));
    assertThat(read("units = real, " + text("tilted.data"), stated).get(0).edges()[0])
        .isEqualTo(0.8);
    assertThatThrownBy(() -> read(dump.replace("micro", "lj"), stated))
        .hasMessageContaining("--length-unit");
    assertThat(
            read("z [nm] x (µm) y_um\n1 2 3\n", new ReadOptions(NONE, CUBE, Set.of()))
                .get(0)
                .positions())
        .containsExactly(2000, 3000, 1);
  }

  @Test
  void gsdFallsBackToFrameZeroOnlyForAsManyParticles() throws IOException {
    List<Frame> frames = Configurations.read(sample("tilted.gsd"), inUnitsOf(4, "1"));
    assertThat(frames.get(1).positions()).containsExactly(0, 0, 4, 7, 5, 16);
    assertThat(frames.get(2).positions()).containsExactly(0, 0, 0, -7, -5, -16);
    assertThat(frames.get(2).edges()).isEqualTo(frames.get(0).edges());
  }

  @Test
  void rowsOfTracksAreGroupedByFrame() throws IOException {
    List<Frame> frames = read(text("tracks.csv"), BOXED);
    assertThat(frames).extracting(Frame::count).containsExactly(2, 1);
    assertThat(frames.get(0).positions()).containsExactly(2, 4, 30, 9, 10, 60);
    assertThat(frames.get(0).source().lines()).containsExactly(3, 4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5 2 3\n",
        "1.5,2,3",
        "# run 4\n# id z y x\n7 3 2 1.5\n",
        "Run 4\n\nX;Y;Z;note\n1,5;2;3;\"a; b\"\n;;;\n",
        "\"\",\"x\",\"y\",\"z\"\n\"1\",1.5,2,3\n",
        "x (px)\ty (px)\tz (px)\n1.5\t2\t3\n",
        "1\n1 atoms\nC 1.5 2 3\n",
        "1\npbc=\"F F F\" Lattice=\"1 0 0 0 1 0 0 0 1\"\nC 1.5 2 3\n"
      })
  void aBoxAndAScalePerAxisCompleteAFile(String text) throws IOException {
    Frame frame = read(text, BOXED).get(0);
    assertThat(frame.positions()).containsExactly(3, 4, 30);
    assertThat(frame.edges()).isEqualTo(CUBE);
    assertThat(frame.source().warnings()).isEmpty();
    assertThatThrownBy(() -> read(text, inUnitsOf(1))).hasMessageContaining("--box");
  }

  @Test
  void doubtfulCellsAreNeitherSkippedNorGuessed() {
    assertThatThrownBy(() -> read("x,y,z\n1,2,3\n#N/A,2,3\n", BOXED))
        .hasMessageContaining("line 3");
    assertThatThrownBy(() -> read("x;y;z\n1.5;2;3\n1,500;2;3\n", BOXED))
        .hasMessageContaining("both");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tilted.dump", "tilted.xyz"})
  void aFrameCutShortIsReadOnlyOnRequest(String name) throws IOException {
    String cut = text(name).replaceFirst("(?m)^3$", "5");
    assertThatThrownBy(() -> read(cut, inUnitsOf(1, "1")))
        .hasMessageContainingAll("3 of 5", "--allow-truncated");
    Frame frame =
        read(cut, new ReadOptions(new double[] {1, 1, 1}, NONE, Set.of("1"), true)).get(0);
    assertThat(frame.positions()).containsExactly(0, 0, 0, 1.75, 1.25, 4);
    assertThat(frame.source().warnings()).containsOnlyKeys("truncated");
  }

  @Test
  void doubtsBecomeWarnings() throws IOException {
    assertThat(
            read("x y z type\n0 0 0 A\n50 1 0 B\n2 2 0 A\n3 3 0 A\n", BOXED)
                .get(0)
                .source()
                .warnings())
        .containsOnlyKeys("several_types", "outside_box", "flat");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tilted.dump | pp pp pp  | pp pp fs  | boundaries are 'pp pp fs'
          tilted.dump | zs        | vz        | 2D
          tilted.dump | 1 3 0.75  | 1 2 0.75  | line 12: the id 2 is also on line 10
          tilted.dump | -8 8 1    | -8 8      | line 8: expected 3 numbers
          tilted.data | # sphere  | ''        | ambiguous
          tilted.data | # sphere  | # charge  | line 12: expected the columns
          tilted.data | 3 atoms   | 4 atoms   | says 4 atoms
          tilted.data | zlo zhi   | bonds     | 2D
          tilted.data | xy xz yz  | xy yz xz  | line 8: expected numbers
          tilted.data | 1 -2 1 xy | tilt xy   | line 8: expected numbers
          tracks.csv  | ,z,       | ,mass,    | 2D
          tracks.csv  | 4.5       | 4,5       | line 4: expected 7 columns
          tracks.csv  | 4.5       | NaN       | line 4: 'NaN'
          tracks.csv  | ,z,y,x,   | ,c,b,a,   | needs a header
          """)
  void refusalsNameTheCause(String name, String good, String bad, String message) {
    assertThatThrownBy(() -> read(text(name).replace(good, bad), inUnitsOf(1, "1")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aFlatLammpsRunIsRefusedButADimerInAPlaneIsNot() throws IOException {
    String dump =
        "ITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS\n-5 5\n-5 5\n-5 5\nITEM: ATOMS x y z\n0 0 0\n2 0 0\n";
    assertThat(read(dump, inUnitsOf(1)).get(0).count()).isEqualTo(2);
    assertThatThrownBy(() -> read(dump.replace("-5 5\nITEM", "-0.5 0.5\nITEM"), inUnitsOf(1)))
        .hasMessageContaining("2D");
  }

  @Property(seed = "6", tries = 400)
  void damageIsReadOrRefused(
      @ForAll @IntRange(max = 3) int which,
      @ForAll @IntRange(max = 600) int at,
      @ForAll byte symbol)
      throws IOException {
    byte[] bytes =
        sample(List.of("tilted.dump", "tilted.data", "tracks.csv", "tilted.gsd").get(which));
    bytes[at % bytes.length] = symbol;
    assertThatCode(() -> Configurations.fuzzerTestOneInput(bytes))
        .as(new String(bytes, ISO_8859_1))
        .doesNotThrowAnyException();
  }
}
