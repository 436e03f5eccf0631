package org.macroion.theory.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Backends;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Shape;
import org.macroion.theory.Expansion;
import org.macroion.theory.Reference;
import org.macroion.theory.Suspension;
import org.macroion.theory.grid.Boxes.Values;

class FieldReferenceTest {
  static Stream<Arguments> cases() {
    return Reference.cases("boxes.json").stream()
        .filter(box -> box.has("grid"))
        .flatMap(
            box ->
                Stream.of(
                    Arguments.of(box.get("file").getAsString(), "jtransforms", 1e-4, box),
                    Arguments.of(box.get("file").getAsString(), Boxes.BACKEND.name(), 1e-6, box)));
  }

  static Configuration configuration(String file) {
    List<String> lines = Reference.text(file).lines().toList();
    double[] positions =
        lines.stream()
            .skip(2)
            .flatMapToDouble(l -> Arrays.stream(numbers(l.substring(2))))
            .toArray();
    return new Configuration(new Cell(numbers(lines.get(1).split("\"", -1)[1])), positions);
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest(name = "{0} on {1} to {2}")
  @MethodSource("cases")
  void matchesIndependentQuadrature(String file, String name, double tolerance, JsonObject box) {
    Configuration c = configuration(file);
    Suspension s = Reference.suspension(box, c.volumeFraction(Reference.option(box, "diameter")));
    JsonObject grid = box.getAsJsonObject("grid");
    double[] n = Reference.numbers(grid.get("points"));
    Shape shape = new Shape((int) n[0], (int) n[1], (int) n[2]);
    List<Field> all = List.of(Boxes.MAIN);
    try (Backend backend = Backends.open(name)) {
      Map<Field, Values> full =
          Boxes.run(new FieldJob(s, c, shape, all, tolerance, false, Boxes.MEMORY), shape, backend);
      compare(full.get(Field.DENSITY), grid.getAsJsonObject("density"), shape, tolerance);
      compare(full.get(Field.PAIR), grid.getAsJsonObject("pair"), shape, tolerance);
      compare(full.get(Field.TRIPLET), grid.getAsJsonObject("triplet"), shape, tolerance);
    }
    Values linear =
        Boxes.run(s.withExpansion(Expansion.LINEAR), c, shape, tolerance, Field.DENSITY)
            .get(Field.DENSITY);
    compare(linear, grid.getAsJsonObject("density_linear"), shape, tolerance);
  }

  private static void compare(Values got, JsonObject wanted, Shape shape, double tolerance) {
    assertThat(got.estimate()).isLessThanOrEqualTo(tolerance);
    double[] values = Reference.numbers(wanted.get("values"));
    for (int i = 0; i < values.length; i++) {
      double[] node = Reference.numbers(wanted.getAsJsonArray("nodes").get(i));
      int index = (int) ((node[0] * shape.ny() + node[1]) * shape.nz() + node[2]);
      assertThat(got.values()[index]).isCloseTo(values[i], within(tolerance * got.largest()));
    }
  }
}
