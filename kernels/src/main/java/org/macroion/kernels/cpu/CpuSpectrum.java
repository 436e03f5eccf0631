package org.macroion.kernels.cpu;

import java.util.Set;
import org.macroion.kernels.Band;
import org.macroion.kernels.Spectrum;

/** A spectrum as one array. The lanes past the band's last m₁ hold zeros. */
final class CpuSpectrum extends Storage implements Spectrum {
  final Layout layout;

  CpuSpectrum(Set<Storage> open, Recycler recycler, double[] values, Layout layout) {
    super(open, recycler, values);
    this.layout = layout;
  }

  @Override
  public Band band() {
    return layout.band;
  }
}
