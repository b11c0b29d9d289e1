// Test data, and the distance between arrays.
#pragma once

#include <cmath>

#include "vfpuq/dense.hpp"

namespace vfpuq {

// Values in [-1, 1] with no pattern, the same on every platform.
inline Matrix scattered(Index rows, Index cols, double seed = 0) {
  Matrix result(rows, cols);
  for (Index k = 0; k < result.size(); ++k) {
    result(k) = std::sin(seed + static_cast<double>((k + 1) * (k + 1)));
  }
  return result;
}

// Relative, and NaN if either holds one.
inline double distance(const Matrix& actual, const Matrix& expected) {
  return (actual - expected).norm() / expected.norm();
}

}  // namespace vfpuq
