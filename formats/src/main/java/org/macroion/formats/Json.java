package org.macroion.formats;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;

/** Writes JSON. Doubles keep every bit; NaN and infinity, which JSON lacks, become null. */
public final class Json {
  private Json() {}

  /** The text of a tree of maps, lists, arrays, numbers, booleans and strings. */
  public static String of(Object tree) {
    var text = new StringWriter();
    try (var json = new JsonWriter(text)) {
      json.setIndent("  ");
      write(json, tree);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(JsonWriter json, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.beginObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        write(json.name(entry.getKey().toString()), entry.getValue());
      }
      json.endObject();
    } else if (value instanceof List<?> list) {
      write(json, list.toArray());
    } else if (value.getClass().isArray()) {
      json.beginArray();
      for (int i = 0; i < Array.getLength(value); i++) {
        write(json, Array.get(value, i));
      }
      json.endArray();
    } else if (value instanceof Number number) {
      json.value(Double.isFinite(number.doubleValue()) ? number : null);
    } else if (value instanceof Boolean flag) {
      json.value(flag);
    } else {
      json.value(value.toString());
    }
  }
}
