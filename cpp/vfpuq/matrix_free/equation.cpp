#include "vfpuq/matrix_free/equation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vfpuq::matrix_free {

Equation::Equation(const Space& space)
    : space_(space),
      product_(space),
      streaming_(space, space.hermite),
      inverses_(inverse_or_zero(space.wavenumbers())),
      poisson_(inverses_.cwiseAbs2().asDiagonal() * space.wave_vectors()),
      steady_field_(space.field.zero(space.dims())),
      transient_field_(space.transient.zero(space.dims())),
      self_field_(space.modes.zero(space.dims())),
      force_(space.modes.zero(product_.band() * space.width(space.hermite))) {}

void Equation::set(const Sample& sample) {
  require(sample.coupling == 0 || space_.field.holds(space_.modes),
          "a self-field needs all of the solution's modes in the field");
  sample_ = sample;
  streaming_.set(sample.medium);
  peak_ = 0;
  steady_field_.setZero();
  space_.field.add(sample.field, space_.dims(), steady_field_);
  field_ = steady_field_;
  if (steady() && linear()) product_.set(field_);
}

const Matrix& Equation::self_field(const Matrix& state) {
  const Index half = space_.modes.half();
  for (Index axis = 0; axis < space_.dims(); ++axis) {
    const auto factors = sample_.coupling * poisson_.col(axis);
    self_field_.col(axis).head(half) = factors.cwiseProduct(state.col(0).tail(half));
    self_field_.col(axis).tail(half) = -factors.cwiseProduct(state.col(0).head(half));
  }
  return self_field_;
}

void Equation::note_peak() {
  // |mean| plus the amplitude of one wave with the same variance.
  peak_ = std::max(peak_, field_.row(0).norm() + 2 * field_.bottomRows(field_.rows() - 1).norm());
}

void Equation::find_panel(double t) {
  if (steady()) return;
  const auto& breaks = space_.breaks;
  panel_ = std::upper_bound(breaks.begin() + 1, breaks.end() - 1, t) - (breaks.begin() + 1);
}

void Equation::update_field(const Matrix& state, double t) {
  if (steady() && linear()) return;
  field_ = steady_field_;
  if (!steady()) add_transient(t);
  if (!linear()) space_.field.embed(space_.modes, self_field(state), field_);
  product_.set(field_);
}

void Equation::add_transient(double t) {
  const double begin = space_.breaks[panel_];
  const double u = 2 * (t - begin) / (space_.breaks[panel_ + 1] - begin) - 1;
  const Index size = space_.dims() * space_.transient.count();
  const Complex* series = sample_.transient + panel_ * space_.terms * size;
  transient_field_.setZero();
  double value = 1;   // T_n(u)
  double before = u;  // T_{n-1}(u)
  for (Index n = 0; n < space_.terms; ++n, series += size) {
    space_.transient.add(series, space_.dims(), transient_field_, value);
    before = std::exchange(value, 2 * u * value - before);
  }
  space_.field.embed(space_.transient, transient_field_, field_);
  note_peak();
}

void Equation::force(const Matrix& state, Index first, Index count, double* to) {
  product_.apply(state, first, count, to);
  if (first > 0 || linear()) return;
  const Index half = space_.modes.half();
  const auto pull = sample_.medium.pull() * inverses_;
  Eigen::Map<Vector> row(to, 2 * half);
  row.head(half) -= pull.cwiseProduct(state.col(0).tail(half));
  row.tail(half) += pull.cwiseProduct(state.col(0).head(half));
}

void Equation::depart(Departure& departure, Index part, Index parts) {
  find_panel(departure.time);
  update_field(*departure.state, departure.time);
  note_peak();  // with the self-field, which may be wild within a crossing that is then refused
  const Index last = space_.hermite - 1;
  const Index band = product_.band();
  for (Index k = part * band; k < last; k += parts * band) {
    force(*departure.state, k, std::min(band, last - k),
          &departure.force(0, space_.below(k + 1) - 1));
  }
}

void Equation::cross(const Departure& departure, double h, Index count, Matrix& to,
                     const std::function<void()>& check) {
  const double substep = h / static_cast<double>(count);
  find_panel(departure.time);
  streaming_.factor(substep);
  for (Index i = 0; i < count; ++i) {
    check();
    const Matrix& from = i == 0 ? *departure.state : to;
    if (i == 0) {
      streaming_.eliminate(1, space_.hermite, from, departure.force.data(), to);
    } else {
      update_field(from, departure.time + static_cast<double>(i) * substep);
      // Degree k takes the force of degree k - 1, which the elimination has yet to overwrite.
      for (Index last = space_.hermite - 1; last > 0; last -= product_.band()) {
        const Index first = std::max<Index>(0, last - product_.band());
        force(from, first, last - first, force_.data());
        streaming_.eliminate(first + 1, last + 1, from, force_.data(), to);
      }
    }
    streaming_.eliminate(0, 1, from, nullptr, to);
    streaming_.substitute(to);
  }
}

}  // namespace vfpuq::matrix_free
