package org.macroion.kernels.simd;

import static org.macroion.kernels.cpu.FftEngine.LANES;
import static org.macroion.kernels.cpu.FftEngine.ROW;
import static org.macroion.kernels.simd.VectorEngine.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.macroion.kernels.cpu.TileFft;

/**
 * Cooley and Tukey's FFT for lengths 2^a·3^b·5^c, by decimation in frequency. It works in place, so
 * that a tile of 256 rows fits the first-level cache, and leaves its result in digit-reversed
 * order.
 */
final class MixedRadixFft implements TileFft {
  private final List<Pass> passes = new ArrayList<>();
  private final int[] offsets;

  MixedRadixFft(int length) {
    for (int span = length; span > 1; span /= radix(span)) {
      passes.add(new Pass(length, span, radix(span)));
    }
    offsets = new int[length];
    Arrays.setAll(offsets, this::digitReversed);
  }

  static boolean supports(int length) {
    int rest = length;
    for (int prime : new int[] {2, 3, 5}) {
      while (rest % prime == 0) {
        rest /= prime;
      }
    }
    return rest == 1;
  }

  /**
   * Radices 2 and 8 have no twiddle factors, so they can only come last. A 6 is taken where it
   * saves a pass: instead of a last 3 and 2, or where the factors of 2 that it leaves can end in an
   * 8.
   */
  private static int radix(int span) {
    if (span == 2 || span == 6 || span == 8) {
      return span;
    }
    if (span % 5 == 0) {
      return 5;
    }
    if (span % 3 != 0) {
      return 4;
    }
    int twos = Integer.numberOfTrailingZeros(span);
    return twos >= 4 && twos % 2 == 0 ? 6 : 3;
  }

  private int digitReversed(int index) {
    int offset = 0;
    int rest = index;
    for (Pass pass : passes) {
      offset += rest % pass.radix * pass.step;
      rest /= pass.radix;
    }
    return offset;
  }

  @Override
  public int offset(int index) {
    return offsets[index];
  }

  @Override
  public void transform(double[] tile, int re, int im) {
    for (int i = 0; i < passes.size(); i++) {
      passes.get(i).run(tile, re, im);
    }
  }

  /** Splits every transform of {@code span} rows into {@code radix} shorter ones. */
  private static final class Pass {
    private final int radix;
    private final int step;
    private final int size;
    private final double[] twiddles;

    Pass(int length, int span, int radix) {
      this.radix = radix;
      step = span / radix * ROW;
      size = length * ROW;
      twiddles = new double[2 * (radix - 1) * (span / radix)];
      int at = 0;
      for (int j = 0; j < span / radix; j++) {
        for (int s = 1; s < radix; s++) {
          double angle = -2 * Math.PI * j * s / span;
          twiddles[at++] = Math.cos(angle);
          twiddles[at++] = Math.sin(angle);
        }
      }
    }

    void run(double[] tile, int re, int im) {
      int gap = im - re;
      for (int start = re; start < re + LANES; start += WIDTH) {
        int end = start + size;
        switch (radix) {
          case 2 -> Butterflies.radix2(tile, start, gap, end);
          case 3 -> Butterflies.radix3(tile, start, gap, end, step, twiddles);
          case 4 -> Butterflies.radix4(tile, start, gap, end, step, twiddles);
          case 5 -> Butterflies.radix5(tile, start, gap, end, step, twiddles);
          case 6 -> Butterflies.radix6(tile, start, gap, end, step, twiddles);
          default -> Butterflies.radix8(tile, start, gap, end);
        }
      }
    }
  }
}
