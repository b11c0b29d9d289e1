// The force, -E . grad_v f. It takes each degree k - 1 to degree k, as sqrt(k) F_k, and in one
// dimension F_k = E c_{k-1}. The product is free of aliasing. It goes through FFTs or, on a line
// and for a field of few wavenumbers, as at most nodes of a fit, through a direct convolution.
#pragma once

#include <vector>

#include "vfpuq/matrix_free/frames.hpp"

namespace vfpuq::matrix_free {

// The number of points, at least `least`, on which FFTs cost least.
Index fast_size(Index least);

class Product {
 public:
  explicit Product(const Space& space);

  // How many degrees `apply` takes at most. On a line they share the lanes of the FFTs.
  [[nodiscard]] Index band() const { return ny_ > 0 ? 1 : kLanes; }
  // Takes a row of the field's modes for each dimension.
  void set(const Matrix& field);
  // Writes the rows of F that come from `count` degrees of a state, from degree `first` on. Their
  // padding holds finite values of no meaning.
  void apply(const Matrix& state, Index first, Index count, double* to);

 private:
  bool has_few_waves(const double* field);

  const Space& space_;
  Frames frames_;
  Index nx_;
  Index ny_;  // 0 on a line
  std::size_t most_waves_;
  std::unique_ptr<Transform> solution_transform_;
  std::unique_ptr<Transform> field_transform_;
  bool direct_ = true;
  std::vector<Wave> waves_;
  Vector values_;  // of E at the points, over their number
  Vector work_;
};

}  // namespace vfpuq::matrix_free
