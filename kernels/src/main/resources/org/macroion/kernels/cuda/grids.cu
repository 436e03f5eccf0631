// Operations on grids, node by node. The two grids of a call may be one.

KERNEL multiply(double* target, double constant, double slope, const double* other,
                long long nodes) {
  FOR_EACH(i, nodes) { target[i] *= constant + slope * other[i]; }
}

KERNEL add(double* target, double weight, const double* other, long long nodes) {
  FOR_EACH(i, nodes) { target[i] += weight * other[i]; }
}
