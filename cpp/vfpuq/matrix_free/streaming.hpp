// The implicit part of a substep: streaming and collisions. With a = h / eps and a given force F,
// each wavenumber m has the tridiagonal system
//   (1 + nu k a / eps) c_k' + i m a (sqrt(k) c_{k-1}' + sqrt(k+1) c_{k+1}') = c_k + a sqrt(k) F_k.
// It is eliminated from the last k down. The pivots are real and positive, so as eps -> 0 it
// becomes the drift-diffusion step without cancellation. In two dimensions, in the wave's frame,
// each q has such a system, with k - q for k under the roots on the left.
//
// Cutting the series at c_H = 0 would reflect what streams out towards high k. The closure
//   c_H = -i m sqrt(H) c_{H-1} / s,   s = nu H / eps + m^2 (H + 1/2) / s,
// is the steady response of the modes beyond, and absorbs it: moments need about half the modes.
// It still reflects a few per cent of a wave that oscillates, which weak collisions do not remove.
// A sponge, of extra friction in the last degrees, absorbs that too.
//
// The self-field's pull on the mean density is stiff at a small Debye length, so it is implicit
// too: in the row k = 1, the factor m of c_0' becomes m + screening / m.
#pragma once

#include <vector>

#include "vfpuq/matrix_free/space.hpp"

namespace vfpuq::matrix_free {

struct Medium {
  double epsilon = 0;
  double collisions = 1;  // nu
  double screening = 0;   // the mean density over lambda^2
  bool sponge = false;

  // What is implicit of that. A negative mass would make the pivots negative.
  [[nodiscard]] double pull() const { return screening > 0 ? screening : 0; }
  // How many of so many degrees the sponge leaves alone.
  [[nodiscard]] Index undamped(Index degrees) const;
};

class Streaming {
 public:
  // For the first `degrees` degrees of the space.
  Streaming(const Space& space, Index degrees);

  void set(const Medium& medium);
  // Factorises for substeps of length h. An infinite h gives the steady equations, whose solution
  // is given no mass.
  void factor(double h);
  // Writes the degrees [first, end) of the elimination to `to`, which may be `from`. The higher
  // ones must be there already. `force` is their rows of F, or null for none.
  void eliminate(Index first, Index end, const Matrix& from, const double* force, Matrix& to) const;
  // Finishes the solve.
  void substitute(Matrix& state) const;

 private:
  const SpectralKernels& kernels_;
  const Space& space_;
  Index degrees_;
  Vector wavenumbers_;
  Vector pulled_;    // m + screening / m
  Vector screened_;  // the root of m times that
  Vector live_;      // 1, and 0 in the padding
  Vector zero_;      // a row
  Matrix closure_;   // 1 / s, for each q
  Matrix pivots_;    // inverted; a last degree stands for the closure
  std::vector<Link> links_;
  System system_ = {};
  double epsilon_ = 0;
  bool steady_ = false;
};

}  // namespace vfpuq::matrix_free
