package org.macroion.benchmarks;

import java.util.Arrays;

/** The peer's factors, computed beforehand for one octant of modes, as the back ends do. */
final class FactorTable {
  private final Problem problem;
  private final int half;
  private final double[][] lines;

  /** Each line holds the first {@code modes} factors along z, each twice to suit complex data. */
  FactorTable(Problem problem, int modes) {
    this.problem = problem;
    half = problem.size() / 2 + 1;
    lines = new double[half * half][2 * modes];
    for (int line = 0; line < lines.length; line++) {
      int i = line / half;
      int j = line % half;
      Arrays.setAll(lines[line], at -> problem.normalisedFactor(i, j, at / 2));
    }
  }

  double[] line(int i, int j) {
    return lines[problem.fold(i) * half + problem.fold(j)];
  }
}
