#include "vfpuq/matrix_free/stationary.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace vfpuq::matrix_free {
namespace {

// The residual is driven to rounding, so that the result is smooth in the parameters.
constexpr double kAim = 1e-15;
constexpr double kAcceptable = 1e-12;  // once a restart has stopped gaining
// Beyond this gain, the directions of a cycle lose their orthogonality.
constexpr double kGainPerCycle = 1e-10;
constexpr double kGainPerNewtonStep = 1e-4;  // more is lost on a Jacobian that is about to change
constexpr int kMostNewtonSteps = 60;
constexpr int kMostHalvings = 10;  // of a Newton step that raises the residual

double dot(const Matrix& a, const Matrix& b) { return a.cwiseProduct(b).sum(); }

// One cycle of GMRES: adds to `solution` the correction that leaves least of `residual`.
template <class Apply>
void improve(const Apply& apply, const Matrix& residual, double aim, Matrix& solution) {
  std::vector<Matrix> basis = {residual / residual.norm()};
  std::vector<Vector> columns;  // of the Hessenberg matrix, made triangular by the rotations
  std::vector<Eigen::Vector2d> rotations;
  std::vector<double> target = {residual.norm()};
  Index n = 0;
  for (; n < kMostDirections && std::abs(target[n]) > aim; ++n) {
    Matrix next = apply(basis[n]);
    Vector column(n + 2);
    for (Index i = 0; i <= n; ++i) {
      column[i] = dot(basis[i], next);
      next -= column[i] * basis[i];
    }
    column[n + 1] = next.norm();
    basis.emplace_back(next / column[n + 1]);
    for (Index i = 0; i <= n; ++i) {
      if (i == n) rotations.emplace_back(column.tail<2>().normalized());
      const Eigen::Vector2d& r = rotations[i];
      const Eigen::Vector2d pair = column.segment<2>(i);
      column.segment<2>(i) << r.dot(pair), r[0] * pair[1] - r[1] * pair[0];
    }
    columns.push_back(column);
    target.push_back(-rotations[n][1] * target[n]);
    target[n] *= rotations[n][0];
  }
  while (n-- > 0) {
    const double amount = target[n] / columns[n][n];
    for (Index i = 0; i < n; ++i) target[i] -= amount * columns[n][i];
    solution += amount * basis[n];
  }
}

// Finds c = 1 + K c.
class FixedPoint {
 public:
  FixedPoint(const Space& space, Equation& equation, double budget, Tasks& tasks)
      : equation_(equation), departure_(space), budget_(budget), tasks_(tasks) {}

  // Takes a guess of unit mass there, and returns whether it arrived.
  bool converge(Matrix& state) {
    double before = std::numeric_limits<double>::infinity();
    for (int steps = 0;; ++steps) {
      const Matrix mapped = image(state);
      const Matrix residual = mapped - state;
      const double error = residual.norm() / state.norm();
      const bool searching = !equation_.linear() && error > kAcceptable && steps < kMostNewtonSteps;
      if (!(error > kAim && (error < before / 2 || searching) && substeps_ < budget_)) {
        state = mapped;  // in which the modes of order eps have their own relative accuracy
        return error <= kAcceptable;
      }
      before = error;
      const double gain = equation_.linear() ? kGainPerCycle : kGainPerNewtonStep;
      const double aim = std::max(kAim * state.norm(), gain * residual.norm());
      Matrix step = Matrix::Zero(state.rows(), state.cols());
      improve([&](const Matrix& c) { return Matrix(c - slope(state, c)); }, residual, aim, step);
      for (int i = 0; searching && i < kMostHalvings; ++i, step /= 2) {
        if ((image(state + step) - state - step).norm() < residual.norm()) break;
      }
      state += step;
    }
  }

  [[nodiscard]] double substeps() const { return substeps_; }

 private:
  Matrix respond(const Matrix& c) {
    ++substeps_;
    Matrix response(c.rows(), c.cols());
    departure_.state = &c;
    equation_.depart(departure_);
    equation_.cross(departure_, std::numeric_limits<double>::infinity(), 1, response,
                    [this] { tasks_.check(); });
    return response;
  }

  Matrix image(const Matrix& c) {
    Matrix result = respond(c);
    result(0, 0) = 1;
    return result;
  }

  // The derivative of K at `state` along `c`. For a quadratic, a central difference is exact.
  Matrix slope(const Matrix& state, const Matrix& c) {
    if (equation_.linear()) return respond(c);
    return (respond(state + c) - respond(state - c)) / 2;
  }

  Equation& equation_;
  Departure departure_;
  double budget_;
  Tasks& tasks_;
  double substeps_ = 0;
};

// Adds a density that shares no symmetry with any field, and whose self-field is of order one.
void add_lopsided(const Space& space, double screening, Matrix& state) {
  const Vector squares = space.wavenumbers().cwiseAbs2();
  const double longest = *std::max_element(space.lengths.begin(), space.lengths.end());
  const double least = std::pow(2 * kPi / longest, 2);
  for (Index m = 1; m < space.modes.count(); ++m) {
    const Complex wave =
        std::polar(0.25 * least / (squares[m] + screening), static_cast<double>(m * m));
    state(m, 0) += wave.real();
    state(space.modes.half() + m, 0) += wave.imag();
  }
}

}  // namespace

Settled settle(const Space& space, const Sample& sample, Equation& equation, Matrix& state,
               double budget, Tasks& tasks) {
  const double mass = state(0, 0);
  Sample scaled = sample;  // to unit mass
  scaled.coupling *= mass;
  equation.set(scaled);
  state.setZero();
  state(0, 0) = 1;
  Matrix other = state;
  FixedPoint fixed_point(space, equation, budget, tasks);
  const bool converged = fixed_point.converge(state);
  if (!equation.linear()) other = state;  // Newton's method may lose its way from afar
  add_lopsided(space, sample.medium.pull(), other);
  if (converged) fixed_point.converge(other);
  const double doubt = converged ? (other - state).norm() / state.norm() : 0;
  state *= mass;
  equation.set(sample);  // which forgets the fields of the guesses
  Departure last(space);
  last.state = &state;
  equation.depart(last);
  return {converged, doubt, fixed_point.substeps()};
}

}  // namespace vfpuq::matrix_free
