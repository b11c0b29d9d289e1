#include "vfpuq/finite_differences.hpp"

#include <cmath>

namespace vfpuq {
namespace {

// Block elimination costs nv nx^3, so sparse LU overtakes it on wide grids: near nx = 90, 110 and
// 160 at nv = 32, 64 and 256, in benchmarks/schemes.py.
constexpr Index kWidestBlock = 112;

}  // namespace

// The extra vector of rows holds the periodic neighbours that the imex kernel reads.
FiniteDifferences::FiniteDifferences(const Grid& grid, double epsilon)
    : Space(grid, epsilon, {grid.nx, padded(grid.nx) + kLanes, grid.nv, grid.nx, grid.nx}),
      maxwellian_(grid.nv),
      rise_(Vector::Zero(grid.nv)),
      fall_(Vector::Zero(grid.nv)) {
  const double dv = grid.dv();
  const double scale = 1 / (epsilon * dv * epsilon * dv);
  for (Index j = 0; j < grid.nv; ++j) {
    maxwellian_[j] = maxwellian(grid.v(j));
    if (j + 1 == grid.nv) break;
    const double r = std::exp(-dv * (grid.v(j) + dv / 2) / 2);
    rise_[j] = scale * r;
    fall_[j] = scale / r;
  }
}

void FiniteDifferences::add_maxwellian(const Vector& density, Matrix& f) const {
  for (Index j = 0; j < grid.nv; ++j) f.col(j).head(grid.nx) += maxwellian_[j] * density;
}

void FiniteDifferences::force(const Vector& field, const Matrix& f, Matrix& out) const {
  const Index nx = grid.nx;
  // What the field adds to r and to 1 / r, without cancellation when eps E is small.
  const Eigen::ArrayXd up = (field.head(nx).array() * (epsilon * grid.dv() / 2)).expm1();
  const Eigen::ArrayXd down = -up / (1 + up);
  out.col(0).setZero();
  for (Index j = 0; j + 1 < grid.nv; ++j) {
    out.col(j + 1).head(nx) =
        rise_[j] * up * f.col(j).head(nx).array() - fall_[j] * down * f.col(j + 1).head(nx).array();
    out.col(j).head(nx) -= out.col(j + 1).head(nx);
  }
}

void FiniteDifferences::to_grid(const Matrix& f, double* out) const {
  kernels().transpose({out, grid.nv}, {f.data(), f.rows()}, grid.nx, grid.nv);
}

double FiniteDifferences::peak(const Vector& field) const {
  return field.head(grid.nx).cwiseAbs().maxCoeff();
}

Tails FiniteDifferences::tails(const Matrix& f) const {
  const auto sum = kernels().absolute_sum;
  const double outermost = sum(f.data(), grid.nx) + sum(f.col(grid.nv - 1).data(), grid.nx);
  return {0, outermost / static_cast<double>(grid.nx)};
}

std::unique_ptr<Stepper> FiniteDifferences::resolvent() const {
  return grid.nx <= kWidestBlock ? block_stepper(*this) : sparse_stepper(*this);
}

Rates::Rates(const FiniteDifferences& space)
    : space(space),
      courant(space.grid.nv),
      rise_x(Vector::Ones(padded(space.grid.nx))),
      fall_x(rise_x) {}

void Rates::update(const Vector& field, double h) {
  const Grid& grid = space.grid;
  const double speed = h / (space.epsilon * grid.dx());
  for (Index j = 0; j < grid.nv; ++j) courant[j] = speed * grid.v(j);
  rise_v = h * space.rise_;
  fall_v = h * space.fall_;
  const double drift = space.epsilon * grid.dv() / 2;
  for (Index i = 0; i < grid.nx; ++i) rise_x[i] = std::exp(drift * field[i]);
  fall_x = rise_x.cwiseInverse();
}

}  // namespace vfpuq
