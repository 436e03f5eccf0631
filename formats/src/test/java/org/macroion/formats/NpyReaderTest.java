package org.macroion.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NpyReaderTest {
  private static byte[] fixture(String name) throws IOException {
    try (var bytes = NpyReaderTest.class.getResourceAsStream("/npy/" + name)) {
      return bytes.readAllBytes();
    }
  }

  private static double[] read(byte[] npy, int slab, int chunk) throws IOException {
    Path file = Files.write(Files.createTempFile("grid", ".npy"), npy);
    try (var reader = new NpyReader(file, slab)) {
      var values = DoubleBuffer.allocate((int) reader.remaining());
      while (reader.remaining() > 0) {
        reader.read(values.limit(Math.min(values.capacity(), values.position() + chunk)));
      }
      return values.array();
    } finally {
      Files.delete(file);
    }
  }

  private static void assertRefused(byte[] npy, String message) {
    assertThatThrownBy(() -> read(npy, 100, 100))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(".npy: ", message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"c-little-8-v1", "c-big-4-v2", "fortran-big-8-v3", "fortran-little-4-v1"})
  void readsWhatNumPyWrites(String name) throws IOException {
    assertThat(read(fixture(name + ".npy"), 100, 5))
        .containsExactly(IntStream.range(0, 24).mapToDouble(i -> i / 4.0 - 1).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nan.npy|element [1, 0, 2] is NaN",
        "plane.npy|(3, 4)",
        "empty.npy|(0, 3, 4)",
        "integers.npy|<i8",
        "complex.npy|<c8",
        "records.npy|records",
        "objects.npy|pickled",
        "archive.npz|.npz",
        "pickle.pkl|pickle",
        "make.py|not a .npy file"
      })
  void namesWhatItCannotRead(String name, String message) throws IOException {
    assertRefused(fixture(name), message);
  }

  @Test
  void refusesEveryOtherLength() throws IOException {
    byte[] whole = fixture("c-big-4-v2.npy");
    for (int length = 0; length < whole.length; length++) {
      assertRefused(Arrays.copyOf(whole, length), length < 6 ? "file" : "cut short");
    }
    assertRefused(Arrays.copyOf(whole, whole.length + 1), "more data");
  }

  @Property(seed = "4", tries = 60)
  void deliversCOrderForAnyLayoutSlabAndChunk(
      @ForAll @IntRange(min = 1, max = 40) int nx,
      @ForAll @IntRange(min = 1, max = 40) int ny,
      @ForAll @IntRange(min = 1, max = 40) int nz,
      @ForAll boolean fortran,
      @ForAll boolean big,
      @ForAll @IntRange(min = 1, max = 5000) int slab,
      @ForAll @IntRange(min = 1, max = 5000) int chunk)
      throws IOException {
    String entries =
        String.format(
            Locale.ROOT,
            "{'shape':(%d,%d,%d),'fortran_order':%s,'descr':'%sf8'}\n",
            nx,
            ny,
            nz,
            fortran ? "True" : "False",
            big ? ">" : "<");
    int count = nx * ny * nz;
    var npy = ByteBuffer.allocate(10 + entries.length() + 8 * count);
    npy.put(("\u0093NUMPY\1\0" + (char) entries.length() + "\0" + entries).getBytes(ISO_8859_1));
    npy.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int n = 0; n < count; n++) {
      npy.putDouble(fortran ? (n % nx * ny + n / nx % ny) * nz + Math.floorDiv(n, nx * ny) : n);
    }
    assertThat(read(npy.array(), slab, chunk))
        .isEqualTo(IntStream.range(0, count).asDoubleStream().toArray());
  }

  @Property(seed = "5", tries = 300)
  void aDamagedHeaderIsReadOrRefusedButNeverCrashes(
      @ForAll @IntRange(max = 80) int place, @ForAll byte value) throws IOException {
    byte[] npy = fixture("fortran-big-8-v3.npy");
    npy[place] = value;
    assertThat(catchThrowable(() -> read(npy, 7, 5)))
        .matches(thrown -> thrown == null || thrown instanceof BadInputException);
  }
}
