#include "vfpuq/matrix_free/streaming.hpp"

#include <algorithm>
#include <cmath>

namespace vfpuq::matrix_free {
namespace {

// The sponge takes this many degrees, but leaves a quarter of them and those of the moments. Its
// rate rises like a fourth power to kSponge |m| sqrt(H) / eps. On Landau damping and two beams,
// layers of 24 to 100 degrees, rates of 4 to 16 and powers of 4 to 8 were tried.
constexpr Index kLayer = 23;
constexpr Index kMoments = 3;
constexpr double kSponge = 4;

}  // namespace

Index Medium::undamped(Index degrees) const {
  return sponge ? std::min(degrees, std::max({degrees - kLayer, degrees / 4 + 1, kMoments}))
                : degrees;
}

Streaming::Streaming(const Space& space, Index degrees)
    : kernels_(spectral_kernels()),
      space_(space),
      degrees_(degrees),
      wavenumbers_(space.wavenumbers()),
      live_(Vector::Zero(space.modes.half())),
      roots_(Vector::LinSpaced(degrees + 1, 0, static_cast<double>(degrees)).cwiseSqrt()),
      zero_(Vector::Zero(space.modes.size())),
      closure_(space.modes.half(), space.width(degrees - 1)),
      pivots_(space.modes.half(), space.below(degrees + 1)) {
  live_.head(space.modes.count()).setOnes();
}

void Streaming::set(const Medium& medium) {
  medium_ = medium;
  const double damping = medium.collisions * static_cast<double>(degrees_) / (2 * medium.epsilon);
  for (Index q = 0; q < closure_.cols(); ++q) {
    const double last = static_cast<double>(degrees_ - q) + 0.5;
    const auto squares = damping * damping + last * wavenumbers_.array().square();
    closure_.col(q) = (wavenumbers_.array() == 0).select(0.0, (damping + squares.sqrt()).inverse());
  }
  pulled_ = wavenumbers_ + medium.pull() * inverse_or_zero(wavenumbers_);
  screened_ = wavenumbers_.cwiseProduct(pulled_).cwiseSqrt();
}

void Streaming::factor(double h) {
  steady_ = std::isinf(h);
  a_ = steady_ ? 1 : h / medium_.epsilon;
  pivots_.middleCols(space_.below(degrees_), closure_.cols()) = closure_ * (1 / a_);
  const Index undamped = medium_.undamped(degrees_);
  const Index layer = degrees_ - undamped;
  for (Index k = degrees_ - 1; k >= 0; --k) {
    const double friction = medium_.collisions * static_cast<double>(k) * a_ / medium_.epsilon;
    const Index depth = k + 1 - undamped;
    const double share =
        depth > 0 ? static_cast<double>(depth) / static_cast<double>(layer + 1) : 0;
    const double sponge = kSponge * a_ * roots_[degrees_] * (share * share) * (share * share);
    for (Index q = 0; q < space_.width(k); ++q) {
      kernels_.factor(level(k > 0 ? wavenumbers_ : screened_, space_.below(k + 1) + q),
                      live_.data(), (steady_ ? 0 : 1) + friction, sponge,
                      a_ * a_ * static_cast<double>(k - q + 1), &pivots_(0, space_.below(k) + q));
    }
  }
  // The mean density only keeps its value, and does so exactly.
  for (Index m = 0; m < wavenumbers_.size(); ++m) {
    if (wavenumbers_[m] == 0) pivots_(m, 0) = steady_ ? 0 : live_[m];
  }
}

void Streaming::eliminate(Index k, const Matrix& from, const double* force, Matrix& to) const {
  const double* const zero = zero_.data();
  for (Index q = 0, row = space_.below(k); q < space_.width(k); ++q, ++row) {
    kernels_.eliminate(level(wavenumbers_, row), steady_ ? zero : &from(0, row),
                       k > 0 ? force + q * to.rows() : zero, a_ * roots_[k],
                       k + 1 < degrees_ ? &to(0, row + space_.width(k)) : zero,
                       a_ * roots_[k - q + 1], &to(0, row));
  }
}

void Streaming::substitute(Matrix& state) const {
  for (Index k = 1; k < degrees_; ++k) {
    const Index width = space_.width(k - 1);
    for (Index q = 0, row = space_.below(k); q < width; ++q, ++row) {
      kernels_.substitute(level(k > 1 ? wavenumbers_ : pulled_, row), &state(0, row - width),
                          a_ * roots_[k - q], &state(0, row));
    }
  }
}

}  // namespace vfpuq::matrix_free
