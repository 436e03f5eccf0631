package org.macroion.server;

import org.macroion.v1.Result;

/** A job that needs a back end. It is checked when it is made, and runs once its memory is free. */
interface GridWork {
  long memoryBytes();

  Result.Builder run();
}
