#include "vfpuq/matrix_free/streaming.hpp"

#include <cmath>

namespace vfpuq::matrix_free {

Streaming::Streaming(const Modes& modes, double length, Index hermite)
    : kernels_(spectral_kernels()),
      hermite_(hermite),
      wavenumbers_(Vector::Zero(modes.half())),
      live_(Vector::Zero(modes.half())),
      roots_(Vector::LinSpaced(hermite + 1, 0, static_cast<double>(hermite)).cwiseSqrt()),
      zero_(Vector::Zero(modes.size())),
      pivots_(modes.half(), hermite + 1) {
  live_.head(modes.count()).setOnes();
  for (Index m = 0; m < modes.count(); ++m) {
    wavenumbers_[m] = 2 * kPi * static_cast<double>(m) / length;
  }
}

void Streaming::factor(double epsilon, double h) {
  if (epsilon != epsilon_) {
    const auto last = static_cast<double>(hermite_);
    const double damping = last / (2 * epsilon);
    const auto squares = damping * damping + (last + 0.5) * wavenumbers_.array().square();
    closure_ = (damping + squares.sqrt()).inverse();
    epsilon_ = epsilon;
  }
  steady_ = std::isinf(h);
  a_ = steady_ ? 1 : h / epsilon;
  pivots_.col(hermite_) = closure_ * (1 / a_);
  for (Index k = hermite_ - 1; k >= 0; --k) {
    const double diagonal = (steady_ ? 0 : 1) + static_cast<double>(k) * a_ / epsilon;
    const double coupling = a_ * a_ * static_cast<double>(k + 1);
    kernels_.factor(level(k + 1), live_.data(), diagonal, coupling, &pivots_(0, k));
  }
  // The mean density only keeps its value, and does so exactly.
  for (Index m = 0; m < wavenumbers_.size(); ++m) {
    if (wavenumbers_[m] == 0) pivots_(m, 0) = steady_ ? 0 : live_[m];
  }
}

void Streaming::eliminate(Index k, const Matrix& from, const double* force, Matrix& to) const {
  const double* const zero = zero_.data();
  kernels_.eliminate(level(k), steady_ ? zero : &from(0, k), k > 0 ? force : zero, a_ * roots_[k],
                     k + 1 < hermite_ ? &to(0, k + 1) : zero, a_ * roots_[k + 1], &to(0, k));
}

void Streaming::substitute(Matrix& state) const {
  for (Index k = 1; k < hermite_; ++k) {
    kernels_.substitute(level(k), &state(0, k - 1), a_ * roots_[k], &state(0, k));
  }
}

}  // namespace vfpuq::matrix_free
