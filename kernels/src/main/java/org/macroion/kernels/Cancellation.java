package org.macroion.kernels;

import java.util.concurrent.CancellationException;

/** A flag that long work polls. Interrupts are not used, since they corrupt some libraries. */
@FunctionalInterface
public interface Cancellation {
  Cancellation NEVER = () -> false;

  boolean isCancelled();

  /** Throws {@link CancellationException} once the flag is set. */
  default void check() {
    if (isCancelled()) {
      throw new CancellationException();
    }
  }
}
