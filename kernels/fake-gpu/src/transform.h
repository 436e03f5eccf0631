// Three-dimensional real transforms in the basic layout, which cuFFT and FFTW share.
#pragma once

#include <cstddef>

namespace fake {

struct Shape {
  int x, y, z;

  size_t rows() const { return size_t(x) * y; }
  size_t modesPerRow() const { return z / 2 + 1; }
  size_t realBytes() const { return rows() * z * sizeof(double); }
  size_t spectrumBytes() const { return rows() * modesPerRow() * 2 * sizeof(double); }
};

// In place, with padded rows, if both pointers are the same. Neither is normalised.
void forward(Shape shape, void* real, void* spectrum);
void inverse(Shape shape, void* spectrum, void* real);

}  // namespace fake
