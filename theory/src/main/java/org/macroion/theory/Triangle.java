package org.macroion.theory;

/** Three distances between centres, in rising order. Vertex 1 faces the longest side. */
record Triangle(double r12, double r13, double r23) {
  static Triangle of(double p, double q, double r) {
    double low = Math.min(p, Math.min(q, r));
    double middle = Math.max(Math.min(p, q), Math.min(Math.max(p, q), r));
    // Rounding may push a straight line just past the triangle inequality.
    return new Triangle(low, middle, Math.min(low + middle, Math.max(p, Math.max(q, r))));
  }

  /** The cosine of the angle between the sides p and q. */
  static double cosine(double p, double q, double opposite) {
    return Math.max(-1, Math.min(1, (p * p + q * q - opposite * opposite) / (2 * p * q)));
  }

  double area() {
    // Kahan's ordering of Heron's formula keeps thin triangles accurate.
    double gap = r23 - r13;
    double product = (r23 + (r13 + r12)) * (r12 - gap) * (r12 + gap) * (r23 + (r13 - r12));
    return Math.sqrt(Math.max(0, product)) / 4;
  }

  /** The least sum of distances from one point, Fermat's, to the three vertices. */
  double fermatLength() {
    if (r23 * r23 >= r12 * r12 + r13 * r13 + r12 * r13) {
      return r12 + r13;
    }
    return Math.sqrt((r12 * r12 + r13 * r13 + r23 * r23) / 2 + 2 * Math.sqrt(3) * area());
  }
}
