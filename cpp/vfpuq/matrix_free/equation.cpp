#include "vfpuq/matrix_free/equation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vfpuq::matrix_free {

Equation::Equation(const Space& space)
    : space_(space),
      product_(space.modes, space.field),
      streaming_(space.modes, space.length, space.hermite),
      steady_field_(space.field.zero(1)),
      first_force_(space.zero()),
      force_(space.modes.zero(kLanes)) {}

void Equation::set(const Sample& sample) {
  sample_ = sample;
  peak_ = 0;
  steady_field_.setZero();
  space_.field.add(sample.field, 1, steady_field_);
  if (steady()) use_field(steady_field_);
}

void Equation::use_field(const Matrix& field) {
  // |mean| plus the amplitude of one wave with the same variance.
  const double waves = 2 * field.col(0).tail(field.rows() - 1).norm();
  peak_ = std::max(peak_, std::abs(field(0, 0)) + waves);
  product_.set(field.data());
}

void Equation::set_time(double t) {
  if (steady()) return;
  const double begin = space_.breaks[panel_];
  const double u = 2 * (t - begin) / (space_.breaks[panel_ + 1] - begin) - 1;
  const Index count = space_.transient.count();
  const Complex* series = sample_.transient + panel_ * space_.terms * count;
  field_ = steady_field_;
  double* const re = field_.data();
  double* const im = re + space_.field.half();
  double value = 1;   // T_n(u)
  double before = u;  // T_{n-1}(u)
  for (Index n = 0; n < space_.terms; ++n, series += count) {
    for (Index m = 0; m < count; ++m) {
      re[m] += value * series[m].real();
      im[m] += value * series[m].imag();
    }
    before = std::exchange(value, 2 * u * value - before);
  }
  use_field(field_);
}

void Equation::multiply(const Matrix& from, Index first, Index count, Matrix& to, Index at) {
  const double* sources[kLanes];
  double* targets[kLanes];
  for (Index r = 0; r < count; ++r) {
    sources[r] = &from(0, first + r);
    targets[r] = &to(0, at + r);
  }
  product_.apply(sources, targets, count);
}

void Equation::depart(const Matrix& state, double t) {
  departure_ = &state;
  time_ = t;
  if (!steady()) {
    const auto& breaks = space_.breaks;
    panel_ = std::upper_bound(breaks.begin() + 1, breaks.end() - 1, t) - (breaks.begin() + 1);
  }
  set_time(t);
  for (Index k = 0; k < space_.hermite - 1; k += kLanes) {
    multiply(state, k, std::min(kLanes, space_.hermite - 1 - k), first_force_, k);
  }
}

void Equation::cross(double h, Index count, Matrix& to) {
  const double substep = h / static_cast<double>(count);
  streaming_.factor(sample_.epsilon, substep);
  for (Index k = space_.hermite - 1; k >= 0; --k) {
    streaming_.eliminate(k, *departure_, k > 0 ? &first_force_(0, k - 1) : nullptr, to);
  }
  streaming_.substitute(to);
  for (Index i = 1; i < count; ++i) {
    set_time(time_ + static_cast<double>(i) * substep);
    // Row k takes the force of row k - 1, which the elimination has yet to overwrite.
    for (Index last = space_.hermite - 1; last > 0; last -= kLanes) {
      const Index first = std::max<Index>(0, last - kLanes);
      multiply(to, first, last - first, force_, 0);
      for (Index k = last; k > first; --k)
        streaming_.eliminate(k, to, &force_(0, k - 1 - first), to);
    }
    streaming_.eliminate(0, to, nullptr, to);
    streaming_.substitute(to);
  }
}

}  // namespace vfpuq::matrix_free
