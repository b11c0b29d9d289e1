#include "vfpuq/matrix_free/extrapolation.hpp"

#include <algorithm>
#include <cmath>

namespace vfpuq::matrix_free {
namespace {

// Fewer substeps than this can all fall on zeros of a field that changes in time.
constexpr Index kLowestTransientOrder = 4;
constexpr double kSafety = 0.9;  // aims a step below the tolerance, so that few are refused
// One order less suffices where the step is about this much shorter than the highest allows.
constexpr double kGrowthPerOrder = 1.7;
constexpr double kMostGrowth = 30;
constexpr double kMostShrinkage = 0.1;
// A step of order p follows an oscillation while (frequency h)^p / p! is below this, which keeps it
// well enough for the error estimates to see it. At the highest order that is so up to this phase.
constexpr double kOscillationError = 1e-3;
constexpr double kLongestPhase = 1.25;
constexpr double kDamped = 25;  // e-foldings, which leave 1e-11

// The weight of the result with j substeps, among those with `first` to `last`.
double weight(Index j, Index first, Index last) {
  double product = j < first ? 0 : 1;
  for (Index i = first; i <= last; ++i) {
    if (i != j) product *= static_cast<double>(j) / static_cast<double>(j - i);
  }
  return product;
}

// The factor on the step that would bring an error of the highest order to the tolerance.
double ideal_change(double error, double tolerance) {
  if (std::isnan(error)) return kMostShrinkage;
  const double change = kSafety * std::pow(tolerance / error, 1.0 / kHighestOrder);
  return std::clamp(change, kMostShrinkage, kMostGrowth);
}

}  // namespace

Extrapolation::Extrapolation(const Space& space)
    : space_(space),
      departure_(space),
      crossings_(kHighestOrder, space.zero()),
      next_(space.zero()) {}

void Extrapolation::set(const Sample& sample, Crew& crew) {
  crew_ = &crew;
  const Medium& medium = sample.medium;
  damping_ = medium.collisions / medium.epsilon / medium.epsilon / 2;
  frequency_ = std::sqrt(std::abs(medium.screening)) / medium.epsilon;
  if (frequency_ <= damping_) frequency_ = 0;
  while (static_cast<Index>(equations_.size()) < crew.members()) equations_.emplace_back(space_);
  for (Index member = 0; member < crew.members(); ++member) equations_[member].set(sample);
}

double Extrapolation::peak() const {
  double peak = 0;
  for (Index i = 0; i < crew_->members(); ++i) peak = std::max(peak, equations_[i].peak());
  return peak;
}

void Extrapolation::depart(const Matrix& state, double t) {
  departure_.state = &state;
  departure_.time = t;
  const Index parts = crew_->members();
  crew_->run(parts,
             [&](Index part, Index member) { equations_[member].depart(departure_, part, parts); });
}

Index Extrapolation::least_order(double t, double end) const {
  const auto& breaks = space_.breaks;  // the field may have excited it at the latest of these
  const auto next = std::upper_bound(breaks.begin(), breaks.end(), t);
  const bool damped = damping_ * (end - (next == breaks.begin() ? 0 : *(next - 1))) > kDamped;
  const double phase = damped ? 0 : frequency_ * (end - t);
  Index order = 1;
  for (double error = phase; order <= kHighestOrder && error > kOscillationError;) {
    error *= phase / static_cast<double>(++order);
  }
  return std::max(order, breaks.empty() ? 2 : kLowestTransientOrder);
}

double Extrapolation::attempt(const Matrix& state, double h, Index order) {
  crew_->run(order - crossed_, [&](Index item, Index member) {  // the longest first
    equations_[member].cross(departure_, h, order - item, crossings_[order - item - 1],
                             [&] { member == 0 ? tasks_->check() : crew_->check(); });
  });
  while (crossed_ < order) substeps_ += static_cast<double>(++crossed_);
  double weights[kHighestOrder];
  double errors[kHighestOrder];
  for (Index j = 0; j < order; ++j) {
    weights[j] = weight(j + 1, 1, order);
    errors[j] = weights[j] - weight(j + 1, 2, order);
  }
  // The pieces do not depend on the crew, and so neither does the rounding of their sum.
  Squares pieces[kLargestCrew];
  crew_->run(kLargestCrew, [&](Index piece, Index) {
    const auto edge = [&](Index i) { return padded(state.size() * i / kLargestCrew); };
    const Index at = edge(piece);
    const double* states[kHighestOrder];
    for (Index j = 0; j < order; ++j) states[j] = crossings_[j].data() + at;
    pieces[piece] = spectral_kernels().combine(state.data() + at, states, weights, errors, order,
                                               edge(piece + 1) - at, unit_, next_.data() + at);
  });
  Squares squares = {0, 0};
  for (const Squares& piece : pieces) {
    squares = {squares.value + piece.value, squares.error + piece.error};
  }
  if (!std::isfinite(squares.value)) return std::nan("");
  return squares.error == 0 ? 0 : std::sqrt(squares.error / squares.value);
}

std::pair<Index, double> Extrapolation::lowest_order(const Matrix& state, double h, Index least,
                                                     double tolerance) {
  double error = 0;
  for (Index order = least; order <= kHighestOrder; ++order) {
    error = attempt(state, h, order);
    if (error <= tolerance) return {order, error};
    if (std::isnan(error)) break;
  }
  return {0, error};
}

void Extrapolation::run(Matrix& state, const std::vector<Step>& plan, const Control& control,
                        Tasks& tasks, const Observer& observe) {
  const double size = kernels().absolute_sum(state.data(), state.size());
  unit_ = std::isnormal(size) ? 1 / size : 1;
  substeps_ = 0;
  tasks_ = &tasks;
  double t = 0;
  double h = plan.empty() ? 0 : plan.back().end;  // the step that the control would try next
  const auto take = [&](const Step& step) {
    const bool goes_on = observe(t, step, state, next_);
    state.swap(next_);
    t = step.end;
    return goes_on;
  };
  for (const Step& planned : plan) {
    if (planned.order >= least_order(t, planned.end)) {
      h = planned.end - t;
      depart(state, t);
      crossed_ = 0;
      if (attempt(state, h, planned.order) <= control.limit && !take(planned)) return;
    }
    while (t < planned.end) {
      depart(state, t);
      // A layer far thinner than the step does not show its width, so refusals shrink ever faster.
      for (double caution = 1;; caution /= 2) {
        const double pieces = std::ceil((planned.end - t) / h);
        const double end = pieces > 1 ? t + (planned.end - t) / pieces : planned.end;
        if (substeps_ > control.budget || !(end > t)) return;
        const Index least = least_order(t, end);
        if (least > kHighestOrder) {
          h = std::min(kLongestPhase / frequency_, (end - t) * kSafety);
          caution *= 2;
          continue;
        }
        crossed_ = 0;
        const auto [order, error] = lowest_order(state, end - t, least, control.tolerance);
        const double change = ideal_change(error, control.tolerance);
        if (order == 0) {
          h = (end - t) * change * caution;
          continue;
        }
        const double spare = std::pow(kGrowthPerOrder, static_cast<double>(kHighestOrder - order));
        const double proposed = (end - t) * std::min(change * spare, kMostGrowth);
        h = pieces > 1 ? proposed : std::max(h, proposed);  // a short last piece says little
        if (!take({end, order})) return;
        break;
      }
    }
  }
}

}  // namespace vfpuq::matrix_free
