package org.macroion.server;

import java.time.Instant;
import java.util.HexFormat;

/**
 * One line of the log: a JSON object in printable ASCII, so that no client's text can start a line,
 * forge a field or steer a terminal.
 */
final class LogLine {
  /** Longer texts are cut, and end in three dots. */
  static final int MAX_TEXT = 200;

  private final StringBuilder line = new StringBuilder("{\"version\":1");

  LogLine() {
    text("time", Instant.now().toString());
  }

  LogLine number(String key, long value) {
    line.append(",\"").append(key).append("\":").append(value);
    return this;
  }

  LogLine text(String key, String value) {
    line.append(",\"").append(key).append("\":\"");
    value.chars().limit(MAX_TEXT).forEach(letter -> append((char) letter));
    line.append(value.length() > MAX_TEXT ? "...\"" : "\"");
    return this;
  }

  private void append(char letter) {
    if (letter < ' ' || letter > '~' || letter == '"' || letter == '\\') {
      line.append("\\u").append(HexFormat.of().toHexDigits(letter));
    } else {
      line.append(letter);
    }
  }

  @Override
  public String toString() {
    return line + "}";
  }
}
