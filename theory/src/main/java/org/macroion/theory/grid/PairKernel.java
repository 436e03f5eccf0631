package org.macroion.theory.grid;

import java.util.function.DoubleUnaryOperator;

/** A radial function K that is convolved with the {@link PairProducts}. */
interface PairKernel extends ErrorModel {
  double transform(double k);

  /** The transform of a smooth function that equals K beyond {@link #clearance()} − a. */
  DoubleUnaryOperator softened(SplitOrbital orbital);

  /** The distance from every centre beyond which the softening changes nothing. */
  double clearance();
}
