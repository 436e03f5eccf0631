package org.macroion.theory;

/** Where the microions' free energy is expanded, and how far. */
public enum Expansion {
  /** Denton's first nonlinear order, which drops one zero wave vector from the cubic term. */
  PUBLISHED,
  /** The same order about the mean density, which drops all three zero wave vectors. */
  CONSISTENT,
  /** Linear response: no correction and no triplet term. */
  LINEAR
}
