// The implicit part of a substep: streaming and collisions. With f = sum_k c_k He_k M / sqrt(k!),
// a = h / eps and a given product F_k = E c_k, each wavenumber m has the tridiagonal system
//   (1 + k a / eps) c_k' + i m a (sqrt(k) c_{k-1}' + sqrt(k+1) c_{k+1}') = c_k + a sqrt(k) F_{k-1}.
// It is eliminated from the last k down. The pivots are real and positive, so as eps -> 0 it
// becomes the drift-diffusion step without cancellation.
//
// Cutting the series at c_H = 0 would reflect what streams out towards high k. The closure
//   c_H = -i m sqrt(H) c_{H-1} / s,   s = H / eps + m^2 (H + 1/2) / s,
// is the steady response of the modes beyond, and absorbs it: moments need about half the modes.
#pragma once

#include "vfpuq/matrix_free/modes.hpp"

namespace vfpuq::matrix_free {

class Streaming {
 public:
  Streaming(const Modes& modes, double length, Index hermite);

  // Factorises for substeps of length h. An infinite h gives the steady equations, whose solution
  // is given no mass.
  void factor(double epsilon, double h);
  // Writes row k of the elimination to `to`, which may be `from`. Call it for k = H - 1 down to 0.
  // `force` is F_{k-1}, and is not read at k = 0.
  void eliminate(Index k, const Matrix& from, const double* force, Matrix& to) const;
  // Finishes the solve.
  void substitute(Matrix& state) const;

 private:
  [[nodiscard]] Level level(Index k) const {
    return {wavenumbers_.size(), wavenumbers_.data(), &pivots_(0, k)};
  }

  const SpectralKernels& kernels_;
  Index hermite_;
  Vector wavenumbers_;
  Vector live_;     // 1, and 0 in the padding
  Vector roots_;    // sqrt(k)
  Vector zero_;     // a row
  Vector closure_;  // 1 / s
  Matrix pivots_;   // inverted; the last column stands for the closure
  double epsilon_ = 0;
  double a_ = 0;
  bool steady_ = false;
};

}  // namespace vfpuq::matrix_free
