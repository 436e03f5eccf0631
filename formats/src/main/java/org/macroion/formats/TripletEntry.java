package org.macroion.formats;

/** The energy of a whole triangle in kT, and its derivatives by the three sides in kT/nm. */
public record TripletEntry(double energy, double by12, double by13, double by23) {
  public static final TripletEntry ZERO = new TripletEntry(0, 0, 0, 0);
}
