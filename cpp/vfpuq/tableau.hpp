// One-step methods whose stages all have the same implicit length gamma h. From Y_0 = f,
//   Y_{i+1} = (I - gamma h L(t + nodes[i] h))^-1 sum_{j <= i} mix(i, j) Y_j,
// and the last stage is the new f. L is never applied, only inverted, so its stiff entries cannot
// cancel, and every method here damps the stiffest modes to zero.
#pragma once

#include "vfpuq/dense.hpp"

namespace vfpuq {

struct Tableau {
  double gamma;
  std::vector<double> nodes;
  Matrix mix;

  [[nodiscard]] Index stages() const { return mix.rows(); }
};

// Order 1.
Tableau backward_euler();
// L-stable and of order 4 for any field: the five-stage SDIRK method of Hairer and Wanner.
Tableau sdirk4();
// L-stable and of order 7 in eight stages, for steady fields only.
Tableau single_pole7();

}  // namespace vfpuq
