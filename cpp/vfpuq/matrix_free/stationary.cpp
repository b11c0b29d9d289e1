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

// Takes a guess of unit mass to the fixed point, and returns whether it got there.
bool converge(Equation& equation, Matrix& state, double budget, double& substeps, Tasks& tasks) {
  const auto respond = [&](const Matrix& c) {
    tasks.check();
    ++substeps;
    Matrix response(c.rows(), c.cols());
    equation.depart(c, 0);
    equation.cross(std::numeric_limits<double>::infinity(), 1, response);
    return response;
  };
  for (double before = std::numeric_limits<double>::infinity();;) {
    Matrix image = respond(state);
    image(0, 0) = 1;
    const Matrix residual = image - state;
    const double error = residual.norm() / state.norm();
    if (!(error > kAim && error < before / 2 && substeps < budget)) {
      state = image;  // in which the modes of order eps have their own relative accuracy
      return error <= kAcceptable;
    }
    before = error;
    const auto apply = [&](const Matrix& c) { return Matrix(c - respond(c)); };
    improve(apply, residual, std::max(kAim * state.norm(), kGainPerCycle * residual.norm()), state);
  }
}

}  // namespace

Settled settle(Equation& equation, const Modes& modes, Matrix& state, double budget, Tasks& tasks) {
  const double mass = state(0, 0);
  state.setZero();
  state(0, 0) = 1;
  Matrix other = state;  // a lopsided guess, which shares no symmetry with any field
  for (Index m = 1; m < modes.count(); ++m) {
    const Complex wave = std::polar(0.25 / static_cast<double>(m * m), static_cast<double>(m * m));
    other(m, 0) = wave.real();
    other(modes.half() + m, 0) = wave.imag();
  }
  double substeps = 0;
  const bool converged = converge(equation, state, budget, substeps, tasks);
  converge(equation, other, budget, substeps, tasks);
  const double doubt = (other - state).norm() / state.norm();
  state *= mass;
  return {converged, doubt, substeps};
}

}  // namespace vfpuq::matrix_free
