package org.macroion.formats;

import java.util.List;

/** A number that sets a suspension's state. Lengths are in nm, salt in mol/L, temperature in K. */
public enum Parameter {
  DIAMETER("diameter", "sigma", "σ"),
  VALENCE("valence", "charge"),
  VOLUME_FRACTION("volumefraction", "eta", "η", "phi", "φ"),
  SALT("salt", "saltconcentration"),
  COUNTERION_VALENCE("counterionvalence"),
  BJERRUM_LENGTH("bjerrumlength"),
  TEMPERATURE("temperature"),
  PERMITTIVITY("permittivity", "relativepermittivity");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> names;

  Parameter(String... names) {
    this.names = List.of(names);
  }

  /** What a column may be called, in lower case and without separators. */
  List<String> names() {
    return names;
  }
}
