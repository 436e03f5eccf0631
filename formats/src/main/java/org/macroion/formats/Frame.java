package org.macroion.formats;

/**
 * One periodic configuration, in nm. The arrays belong to the caller.
 *
 * @param edges the box's three edge vectors, one after another
 * @param origin the corner from which the edges start
 * @param positions x, y and z of each centre in turn, in the order of the file
 * @param firstLine the line of the file that holds the first centre; the others follow one a line
 */
@SuppressWarnings("ArrayRecordComponent") // Millions of coordinates; frames are never compared.
public record Frame(double[] edges, double[] origin, double[] positions, long firstLine) {
  public int count() {
    return positions.length / 3;
  }
}
