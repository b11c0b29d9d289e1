// Multiplication by the field, free of aliasing. It goes through FFTs, or for a field of few
// wavenumbers, as at most nodes of a fit, through a direct convolution.
#pragma once

#include <vector>

#include "vfpuq/matrix_free/modes.hpp"

namespace vfpuq::matrix_free {

// The number of points, at least `least`, on which FFTs cost least.
Index fast_size(Index least);

class Product {
 public:
  // The field may have up to twice the wavenumbers of the solution; higher ones have no effect.
  Product(const Modes& solution, const Modes& field);

  // Takes a row of the field's modes.
  void set(const double* field);
  // to[r] = E from[r]. The padding of `to` holds finite values of no meaning.
  void apply(const double* const* from, double* const* to, Index count);

 private:
  Modes solution_;
  Modes field_;
  Index points_;
  std::size_t most_waves_;
  std::unique_ptr<Transform> solution_transform_;
  std::unique_ptr<Transform> field_transform_;
  std::vector<Wave> waves_;
  Vector values_;  // of E at the points, over their number
  Vector work_;
};

}  // namespace vfpuq::matrix_free
