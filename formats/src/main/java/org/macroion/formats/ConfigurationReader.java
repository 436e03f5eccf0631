package org.macroion.formats;

import java.io.IOException;
import java.io.PushbackInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Reads a file of positions one frame at a time. The format is recognised by content, never by
 * name: GSD, LAMMPS dump or data, XYZ, or a table, each gzipped or not.
 */
public final class ConfigurationReader implements AutoCloseable {
  private static final int SNIFFED_LINES = 200;

  private final FrameParser parser;
  private final ReadOptions options;

  public ConfigurationReader(Path path, ReadOptions options) throws IOException {
    this.options = options;
    PushbackInputStream bytes = Unpacked.open(path);
    try {
      parser =
          GsdFile.recognises(bytes)
              ? new GsdReader(path, GsdFile.open(path, bytes))
              : parserOf(TextFile.of(path, bytes));
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  /**
   * Whether another frame starts. This reads its first line, and so finds out if the count of the
   * frame before was too small.
   */
  public boolean hasNext() throws IOException {
    return parser.hasNext();
  }

  /** The next frame, or nothing after the last. */
  public Optional<Frame> next() throws IOException {
    return hasNext() ? Optional.of(parser.next().toFrame(options)) : Optional.empty();
  }

  /** Passes over a frame, which need not be fit to compute with. */
  public void skip() throws IOException {
    if (hasNext()) {
      var unused = parser.next();
    }
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  private static FrameParser parserOf(TextFile text) throws IOException {
    List<String> head = text.peek(SNIFFED_LINES);
    if (head.isEmpty()) {
      throw text.error("the file is empty");
    }
    if (LammpsDumpReader.recognises(head.get(0))) {
      return new LammpsDumpReader(text);
    }
    if (LammpsDataReader.recognises(head)) {
      return new LammpsDataReader(text);
    }
    return XyzReader.recognises(head.get(0)) ? new XyzReader(text) : new PositionTableReader(text);
  }
}
