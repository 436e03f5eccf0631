package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;

class LogLineTest {
  @Property(tries = 300, seed = "1")
  void anyTextStaysOneBoundedField(@ForAll @StringLength(max = 400) String tail) {
    String text = "\",\"status\":\"OK\"}\n\u001b[2J\\" + tail;
    String line = new LogLine().text("id", text).toString();
    assertThat(line).matches("[ -~]+");
    JsonObject parsed = JsonParser.parseString(line).getAsJsonObject();
    assertThat(parsed.keySet()).containsExactly("version", "time", "id");
    assertThat(parsed.get("id").getAsString())
        .isEqualTo(text.length() > 200 ? text.substring(0, 200) + "..." : text);
  }
}
