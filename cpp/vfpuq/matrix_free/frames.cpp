#include "vfpuq/matrix_free/frames.hpp"

#include <cmath>

namespace vfpuq::matrix_free {
namespace {

// The eigenvector is i^q u_q, with b_q u_{q+1} + b_{q-1} u_{q-1} = l u_q. Its real part lies in the
// even q and its imaginary part in the odd ones. Each is given the norm 1.
Vector harmonic(Index n, Index l) {
  const auto b = [n](Index q) { return std::sqrt(static_cast<double>((q + 1) * (n - q))); };
  Vector u = Vector::Zero(n / 2 * 2 + 2);
  u[0] = 1;
  // The recurrence is stable up to the middle, and the rest is its mirror image.
  for (Index q = 0; q < n / 2; ++q) {
    u[q + 1] = (static_cast<double>(l) * u[q] - (q > 0 ? b(q - 1) * u[q - 1] : 0)) / b(q);
  }
  for (Index q = 0; 2 * q < n; ++q) u[n - q] = (n - l) % 4 == 0 ? u[q] : -u[q];
  for (Index q = 0; q <= n; ++q) u[q] *= q % 4 < 2 ? 1 : -1;
  return u * (std::sqrt(l > 0 ? 2 : 1) / u.norm());
}

}  // namespace

Frames::Frames(const Space& space) : space_(space) {
  if (space.dims() == 1) return;
  const Matrix vectors = space.wave_vectors();
  const Vector inverses = inverse_or_zero(space.wavenumbers());
  cosines_ = (inverses.array() == 0).select(1.0, vectors.col(0).cwiseProduct(inverses));
  sines_ = vectors.col(1).cwiseProduct(inverses);
  for (Index n = 0; n <= space.hermite; ++n) {
    Matrix& table = harmonics_.emplace_back(n / 2 * 2 + 2, n / 2 + 1);
    for (Index j = 0; j < table.cols(); ++j) table.col(j) = harmonic(n, n % 2 + 2 * j);
  }
}

void Frames::turn(Frame frame, Index degree, const double* from, double* to) const {
  const Turn turn = {space_.modes.half(), cosines_.data(), sines_.data(),
                     frame == Frame::kWave ? 1.0 : -1.0, harmonics_[degree].data()};
  spectral_kernels().turn(turn, degree, from, to);
}

void Frames::turn(Frame frame, Index degrees, Matrix& state) const {
  for (Index n = 1; space_.dims() > 1 && n < degrees; ++n) {
    double* const rows = &state(0, space_.below(n));
    turn(frame, n, rows, rows);
  }
}

}  // namespace vfpuq::matrix_free
