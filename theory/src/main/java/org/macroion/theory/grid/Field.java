package org.macroion.theory.grid;

/** A quantity on the nodes of a grid. */
public enum Field {
  /** The net microion density ρ₊ − ρ₋, in nm⁻³. */
  DENSITY,
  /** The pair energy of a test macroion, in kT; NaN nearer than σ to a centre. */
  PAIR,
  /** The triplet energy of a test macroion, in kT; NaN nearer than σ to a centre. */
  TRIPLET,
  /** The density ρ₊ of the ions that the macroions attract, those of the salt too, in nm⁻³. */
  COUNTERIONS,
  /** The density ρ₋ of the ions that the macroions repel, in nm⁻³. */
  COIONS,
  /** The electrostatic potential of negative macroions and their ions, in kT/e, with zero mean. */
  POTENTIAL
}
