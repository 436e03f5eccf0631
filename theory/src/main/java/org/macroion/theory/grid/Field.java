package org.macroion.theory.grid;

/** A quantity on the nodes of a grid. */
public enum Field {
  /** The net microion density ρ₊ − ρ₋, in nm⁻³. */
  DENSITY,
  /** The pair energy of a test macroion, in kT; NaN nearer than σ to a centre. */
  PAIR,
  /** The triplet energy of a test macroion, in kT; NaN nearer than σ to a centre. */
  TRIPLET
}
