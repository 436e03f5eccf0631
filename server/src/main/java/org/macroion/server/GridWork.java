package org.macroion.server;

import java.util.function.LongConsumer;
import org.macroion.v1.Result;

/** A job that needs a back end. It is checked when it is made, and runs once its memory is free. */
interface GridWork {
  long memoryBytes();

  /** Tells {@code reserve} the total memory needed before it takes more than its estimate. */
  Result.Builder run(LongConsumer reserve);
}
