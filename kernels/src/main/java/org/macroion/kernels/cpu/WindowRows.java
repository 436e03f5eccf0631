package org.macroion.kernels.cpu;

import static org.macroion.kernels.cpu.Rows.ROW;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.macroion.kernels.Window;

/**
 * A window's polynomials, or their derivatives, with a row of zeros on either side. Read from a
 * shifted start, they give the weights of a whole row wherever in it the window begins. Immutable.
 */
final class WindowRows {
  private static final int STEP = 3 * ROW;
  private static final Map<Window, WindowRows> WEIGHTS = new ConcurrentHashMap<>();

  private final double[] powers;

  private WindowRows(double[] powers) {
    this.powers = powers;
  }

  static WindowRows of(Window window) {
    return WEIGHTS.computeIfAbsent(window, WindowRows::padded);
  }

  private static WindowRows padded(Window window) {
    double[] table = window.polynomials();
    double[] powers = new double[window.terms() * STEP];
    for (int power = 0; power < window.terms(); power++) {
      System.arraycopy(table, power * window.width(), powers, power * STEP + ROW, window.width());
    }
    return new WindowRows(powers);
  }

  /** The derivatives with respect to the point's position in nodes. */
  WindowRows slopes() {
    double[] slopes = new double[powers.length - STEP];
    for (int i = 0; i < slopes.length; i++) {
      // The argument falls by 2 for each node that the point moves.
      int power = i / STEP + 1;
      slopes[i] = -2.0 * power * powers[i + STEP];
    }
    return new WindowRows(slopes);
  }

  /** Fills a row with the weights of a window whose first node lies at the given lane. */
  void fill(Rows rows, double argument, int lane, double[] target, int to) {
    rows.polynomials(powers, ROW - lane, STEP, argument, target, to);
  }
}
