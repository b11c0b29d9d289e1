#include "vfpuq/matrix_free/product.hpp"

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

Product::Product(const Modes& solution, const Modes& field)
    : solution_(solution),
      field_(field),
      points_(fast_size(2 * solution.top + field.top + 1)),
      most_waves_(static_cast<std::size_t>(kWavesPerPass * fft_cost(points_) /
                                           static_cast<double>(solution.size()))),
      solution_transform_(solution.transform(points_)),
      field_transform_(field.transform(points_)),
      values_(points_),
      work_(Vector::Zero(solution.size() + 4 * field.half())) {
  require(field.top <= 2 * solution.top, "the field must end at twice the solution's wavenumbers");
}

void Product::set(const double* field) {
  waves_.clear();
  const double* const imaginary = field + field_.half();
  for (Index m = 0; m < field_.count() && waves_.size() <= most_waves_; ++m) {
    if (field[m] == 0 && imaginary[m] == 0) continue;
    // The constant is its own conjugate, which the kernel adds.
    waves_.push_back(m == 0 ? Wave{0, field[0] / 2, 0} : Wave{m, field[m], imaginary[m]});
  }
  if (waves_.size() <= most_waves_) return;
  field_transform_->sample(&field, 1, values_.data(), 1);
  values_ *= 1 / static_cast<double>(points_);
}

void Product::apply(const double* const* from, double* const* to, Index count) {
  if (waves_.size() > most_waves_) {
    solution_transform_->multiply(values_.data(), from, to, count);
    return;
  }
  const auto convolve = spectral_kernels().convolve;
  const Index reach = waves_.empty() ? 0 : waves_.back().number;
  for (Index r = 0; r < count; ++r) {
    convolve(waves_.data(), static_cast<Index>(waves_.size()), reach, from[r], to[r],
             solution_.half(), work_.data(), field_.half());
  }
}

}  // namespace matrix_free
}  // namespace vfpuq
