package org.macroion.formats;

/** What became of one row of a sweep. The names stand in journals. */
public enum RowStatus {
  /** It has all its results. */
  DONE,
  /** Its input is wrong or out of reach, so trying again would not help. */
  REFUSED,
  /** The server failed, and another try may succeed. */
  FAILED
}
