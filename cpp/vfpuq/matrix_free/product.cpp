#include "vfpuq/matrix_free/product.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace vfpuq {

Transform::~Transform() = default;

namespace matrix_free {
namespace {

// pocketfft's passes, in the order that it picks them, and the measured cost of each per point.
// Memory traffic dominates, so fewer and wider passes win.
constexpr std::pair<Index, double> kPasses[] = {{4, 1.15}, {2, 1.0}, {3, 1.1}, {5, 1.35}};
// A direct convolution with this many waves costs about as much as one such pass each way.
constexpr double kWavesPerPass = 2.0;

double fft_cost(Index points) {
  double passes = 0;
  Index rest = points;
  for (const auto& [radix, cost] : kPasses) {
    for (; rest % radix == 0; rest /= radix) passes += cost;
  }
  return rest == 1 ? static_cast<double>(points) * (passes + 1)
                   : std::numeric_limits<double>::infinity();
}

}  // namespace

Index fast_size(Index least) {
  Index best = least;
  for (Index points = least; points <= least + least / 4 + 2; ++points) {
    if (fft_cost(points) < fft_cost(best)) best = points;
  }
  return best;
}

Product::Product(const Space& space)
    : space_(space),
      frames_(space),
      nx_(fast_size(2 * space.modes.top + space.field.top + 1)),
      ny_(space.dims() == 1 ? 0 : fast_size(2 * space.modes.side + space.field.side + 1)),
      most_waves_(static_cast<std::size_t>(kWavesPerPass * fft_cost(nx_) /
                                           static_cast<double>(space.modes.size()))),
      solution_transform_(space.modes.transform(nx_, ny_)),
      field_transform_(space.field.transform(nx_, ny_)),
      values_(Vector::Zero(space.dims() * nx_ * std::max<Index>(ny_, 1) + kLanes)),
      work_(Vector::Zero(ny_ > 0 ? space.modes.size() * space.hermite
                                 : space.modes.size() + 4 * space.field.half())) {}

void Product::set(const Matrix& field) {
  direct_ = ny_ == 0 && has_few_waves(field.data());
  if (direct_) return;
  const Index points = nx_ * std::max<Index>(ny_, 1);
  for (Index axis = 0; axis < space_.dims(); ++axis) {
    field_transform_->sample(&field(0, axis), 1, &values_[axis * points], 1);
  }
  values_ *= 1 / static_cast<double>(points);
}

bool Product::has_few_waves(const double* field) {
  waves_.clear();
  const double* const imaginary = field + space_.field.half();
  for (Index m = 0; m < space_.field.count() && waves_.size() <= most_waves_; ++m) {
    if (field[m] == 0 && imaginary[m] == 0) continue;
    // The constant is its own conjugate, which the kernel adds.
    waves_.push_back(m == 0 ? Wave{0, field[0] / 2, 0} : Wave{m, field[m], imaginary[m]});
  }
  return waves_.size() <= most_waves_;
}

void Product::apply(const Matrix& state, Index first, Index count, double* to) {
  const double* const from = &state(0, space_.below(first));
  if (ny_ > 0) {
    frames_.turn(Frame::kGrid, first, from, work_.data());
    solution_transform_->multiply(values_.data(), work_.data(), to, first + 1);
    frames_.turn(Frame::kWave, first + 1, to, to);
  } else if (direct_) {
    const auto convolve = spectral_kernels().convolve;
    const Index reach = waves_.empty() ? 0 : waves_.back().number;
    for (Index at = 0; at < count * state.rows(); at += state.rows()) {
      convolve(waves_.data(), static_cast<Index>(waves_.size()), reach, from + at, to + at,
               space_.modes.half(), work_.data(), space_.field.half());
    }
  } else {
    solution_transform_->multiply(values_.data(), from, to, count);
  }
}

}  // namespace matrix_free
}  // namespace vfpuq
