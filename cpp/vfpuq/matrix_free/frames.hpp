// In two dimensions, each wave is stored in its own frame, whose first velocity points along its
// wave vector. Streaming then acts on that velocity alone, as it does in one dimension.
//
// Turning the velocities by an angle mixes the Hermite modes of each degree n by exp(angle J), with
//   (J c)_q = b_q c_{q+1} - b_{q-1} c_{q-1},   b_q = sqrt((q + 1) (n - q)).
// J has the eigenvalues +-i l for l = n, n - 2, ..., and its eigenvectors are the angular
// harmonics.
#pragma once

#include <vector>

#include "vfpuq/matrix_free/space.hpp"

namespace vfpuq::matrix_free {

enum class Frame : bool { kGrid, kWave };

class Frames {
 public:
  explicit Frames(const Space& space);

  // Takes the rows of one degree from the other frame to `frame`. `to` may be `from`.
  void turn(Frame frame, Index degree, const double* from, double* to) const;
  // The same for the first `degrees` degrees of a state, in place. In one dimension it does
  // nothing.
  void turn(Frame frame, Index degrees, Matrix& state) const;

 private:
  const Space& space_;
  Vector cosines_;
  Vector sines_;
  std::vector<Matrix> harmonics_;  // of each degree, as `Turn` has them
};

}  // namespace vfpuq::matrix_free
