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
      zero_(Vector::Zero(space.modes.size())),
      closure_(space.modes.half(), space.width(degrees - 1)),
      pivots_(space.modes.half(), space.below(degrees + 1)) {
  live_.head(space.modes.count()).setOnes();
}

void Streaming::set(const Medium& medium) {
  epsilon_ = medium.epsilon;
  const double damping = medium.collisions * static_cast<double>(degrees_) / (2 * epsilon_);
  for (Index q = 0; q < closure_.cols(); ++q) {
    const double last = static_cast<double>(degrees_ - q) + 0.5;
    const auto squares = damping * damping + last * wavenumbers_.array().square();
    closure_.col(q) = (wavenumbers_.array() == 0).select(0.0, (damping + squares.sqrt()).inverse());
  }
  pulled_ = wavenumbers_ + medium.pull() * inverse_or_zero(wavenumbers_);
  screened_ = wavenumbers_.cwiseProduct(pulled_).cwiseSqrt();

  const auto root = [](Index k) { return std::sqrt(static_cast<double>(k)); };
  const Index undamped = medium.undamped(degrees_);
  links_.clear();
  for (Index k = 0; k < degrees_; ++k) {
    const double depth = static_cast<double>(std::max<Index>(k + 1 - undamped, 0)) /
                         static_cast<double>(degrees_ + 1 - undamped);
    const double sponge = kSponge * root(degrees_) * (depth * depth) * (depth * depth);
    for (Index q = 0; q < space_.width(k); ++q) {
      links_.push_back(
          {root(k), medium.collisions * static_cast<double>(k) / epsilon_, sponge, root(k - q + 1),
           space_.below(k + 1) + q, root(k - q), k > q ? space_.below(k - 1) + q : 0,
           (k == 0 ? screened_ : wavenumbers_).data(), (k == 1 ? pulled_ : wavenumbers_).data()});
    }
  }
}

void Streaming::factor(double h) {
  steady_ = std::isinf(h);
  const Index rows = space_.below(degrees_);
  const double a = steady_ ? 1 : h / epsilon_;
  system_ = {wavenumbers_.size(), rows, links_.data(), wavenumbers_.data(),
             zero_.data(),        a,    pivots_.data()};
  pivots_.middleCols(rows, closure_.cols()) = closure_ * (1 / a);
  kernels_.factor(system_, live_.data(), steady_ ? 0 : 1);
  // The mean density only keeps its value, and does so exactly.
  pivots_(0, 0) = steady_ ? 0 : 1;
  pivots_.col(0).tail(pivots_.rows() - space_.modes.count()).setZero();
}

void Streaming::eliminate(Index first, Index end, const Matrix& from, const double* force,
                          Matrix& to) const {
  kernels_.eliminate(system_, space_.below(first), space_.below(end),
                     steady_ ? nullptr : from.data(), force, to.data());
}

void Streaming::substitute(Matrix& state) const { kernels_.substitute(system_, state.data()); }

}  // namespace vfpuq::matrix_free
