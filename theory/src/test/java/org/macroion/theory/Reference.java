package org.macroion.theory;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;

/** Reads the reference values, which come from independent quadrature of the definitions. */
public final class Reference {
  private Reference() {}

  public static String text(String name) {
    try (InputStream in = Reference.class.getResourceAsStream("/reference/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<JsonObject> cases(String name) {
    return JsonParser.parseString(text(name)).getAsJsonArray().asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  public static double[] numbers(JsonElement array) {
    return array.getAsJsonArray().asList().stream()
        .mapToDouble(e -> e.isJsonNull() ? Double.NaN : e.getAsDouble())
        .toArray();
  }

  public static double option(JsonObject reference, String name) {
    String value = reference.getAsJsonObject("options").get(name).getAsString();
    return Double.parseDouble(value.replaceAll("nm|uM", ""));
  }

  public static Suspension suspension(JsonObject reference, double volumeFraction) {
    String expansion = reference.getAsJsonObject("options").get("expansion").getAsString();
    return new Suspension(
        option(reference, "diameter"),
        option(reference, "valence"),
        volumeFraction,
        1e-6 * option(reference, "salt"),
        (int) option(reference, "counterion-valence"),
        option(reference, "bjerrum-length"),
        Expansion.valueOf(expansion.toUpperCase(Locale.ROOT)));
  }

  /** A suspension of σ = 100 nm with the given κa, half of whose microions are counterions. */
  public static Suspension withKappaA(double kappaA, Expansion expansion) {
    double microions = Math.pow(kappaA / 50, 2) / (4 * Math.PI * 0.714);
    double valence = microions / 2 * (1 - 0.01) / 0.01 * Math.PI / 6 * 1e6;
    return new Suspension(
        100, valence, 0.01, microions / 4 / Suspension.MOLAR, 1, 0.714, expansion);
  }
}
