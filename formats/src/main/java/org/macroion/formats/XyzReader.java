package org.macroion.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads extended XYZ one frame at a time. Errors name the file and the line. */
public final class XyzReader implements AutoCloseable {
  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final Pattern COUNT = Pattern.compile("\\d{1,9}");

  private final TextFile text;
  private final double unitNm;
  private int framesRead;

  /** The count on the first line of the next frame, or -1 while that line is unread. */
  private int nextCount = -1;

  /** Opens a file in which one unit of length is {@code unitNm} nanometres. */
  public XyzReader(Path path, double unitNm) throws IOException {
    this.text = TextFile.open(path);
    this.unitNm = unitNm;
  }

  /**
   * Whether another frame starts. This reads its first line, and so finds out if the count of the
   * frame before was too small. A file without any frame is an error.
   */
  public boolean hasNext() throws IOException {
    while (nextCount < 0) {
      String line = text.nextLine();
      if (line == null && framesRead == 0) {
        throw text.error("the file is empty");
      } else if (line == null) {
        return false;
      } else if (!line.isBlank()) {
        nextCount = parseCount(line.strip());
      }
    }
    return true;
  }

  /** The next frame, or nothing after the last. */
  public Optional<Frame> next() throws IOException {
    if (!hasNext()) {
      return Optional.empty();
    }
    Frame frame = readFrame(nextCount);
    nextCount = -1;
    framesRead++;
    return Optional.of(frame);
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private int parseCount(String line) {
    if (!COUNT.matcher(line).matches()) {
      String hint = framesRead > 0 ? "; is the count of the frame above too small?" : "";
      throw text.error(
          "an extended XYZ frame starts with its number of particles, not "
              + TextFile.quote(line)
              + hint);
    }
    return Integer.parseInt(line);
  }

  private Frame readFrame(int count) throws IOException {
    String comment = text.nextLine();
    if (comment == null) {
      throw text.error("the file ends before the line with Lattice");
    }
    XyzHeader header = text.onThisLine(() -> new XyzHeader(comment));
    double[] edges = inNanometres(text.onThisLine(header::edges));
    double[] origin = inNanometres(text.onThisLine(header::origin));
    long firstLine = text.lineNumber() + 1;
    // Grown as lines arrive, so that a wrong count cannot exhaust the memory.
    DoubleStream.Builder positions = DoubleStream.builder();
    for (int read = 0; read < count; read++) {
      String line = text.nextLine();
      if (line == null) {
        throw text.error("the file ends after " + read + " of " + count + " particles");
      }
      addPosition(line, header, positions);
    }
    return new Frame(edges, origin, inNanometres(positions.build().toArray()), firstLine);
  }

  private void addPosition(String line, XyzHeader header, DoubleStream.Builder positions) {
    String[] words = line.isBlank() ? new String[0] : SPACE.split(line.strip(), -1);
    if (header.declaresColumns()
        ? words.length != header.columns()
        : words.length < header.columns()) {
      String source = header.declaresColumns() ? "as Properties says" : "species, x, y, z";
      throw text.error(
          "expected " + header.columns() + " columns (" + source + "), found " + words.length);
    }
    for (int axis = 0; axis < 3; axis++) {
      String word = words[header.positionColumn() + axis];
      positions.add(text.onThisLine(() -> Units.number(word)));
    }
  }

  private double[] inNanometres(double[] lengths) {
    Arrays.setAll(lengths, i -> lengths[i] * unitNm);
    return lengths;
  }
}
