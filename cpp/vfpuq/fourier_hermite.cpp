#include "vfpuq/fourier_hermite.hpp"

#include <algorithm>
#include <cmath>

namespace vfpuq {
namespace {

// The first `modes` basis functions (columns) at `points` equally spaced points (rows).
Matrix fourier_basis(Index points, Index modes) {
  Matrix basis = Matrix::Ones(points, modes);
  for (Index k = 1; 2 * k < modes; ++k) {
    for (Index i = 0; i < points; ++i) {
      const double angle =
          2 * kPi * static_cast<double>(i * k % points) / static_cast<double>(points);
      basis(i, 2 * k - 1) = std::cos(angle);
      basis(i, 2 * k) = std::sin(angle);
    }
  }
  return basis;
}

}  // namespace

Layout FourierHermite::layout_of(const Grid& grid, Index hermite) {
  const Index rows = 2 * (grid.nx / 2) + 1;
  // exp(-phi) is sampled far more finely than the modes that are kept, so it does not alias.
  return {rows, padded(rows), hermite, 2 * rows - 1, 8 * grid.nx};
}

FourierHermite::FourierHermite(const Grid& grid, double epsilon, Index hermite)
    : Space(grid, epsilon, layout_of(grid, hermite)),
      analysis_(with_rows(fourier_basis(layout.density, layout.rows).transpose(), layout.stride)),
      fourier_(with_rows(fourier_basis(grid.nx, layout.rows), padded(grid.nx))),
      hermite_(Matrix::Zero(padded(grid.nv), hermite)) {
  analysis_ *= 2 / static_cast<double>(layout.density);
  analysis_.row(0) /= 2;
  for (Index j = 0; j < grid.nv; ++j) {
    const double v = grid.v(j);
    double before = 0;
    double value = maxwellian(v);
    for (Index k = 0; k < hermite; ++k) {
      hermite_(j, k) = value;
      value = (v * value - std::sqrt(k) * before) / std::sqrt(k + 1);
      before = hermite_(j, k);
    }
  }
}

void FourierHermite::add_maxwellian(const Vector& density, Matrix& f) const {
  Vector coefficients(layout.stride);
  multiply(coefficients, analysis_, density);
  f.col(0) += coefficients;
}

// With E = a_0 + sum_p 2 (a_p cos px + b_p sin px), a even and b odd in p, the product formulas
// couple wavenumbers k and m through k - m and k + m.
Matrix FourierHermite::product(const Vector& field) const {
  const Index top = layout.rows - 1;
  Vector a(2 * top + 1);
  Vector b(2 * top + 1);
  a[top] = field[0];
  b[top] = 0;
  for (Index p = 1; p <= top; ++p) {
    a[top - p] = a[top + p] = field[2 * p - 1] / 2;
    b[top + p] = field[2 * p] / 2;
    b[top - p] = -b[top + p];
  }
  Matrix matrix = Matrix::Zero(layout.stride, layout.rows);
  matrix.col(0).head(layout.rows) = field.head(layout.rows);
  for (Index m = 1; 2 * m <= top; ++m) {
    matrix(0, 2 * m - 1) = a[top + m];
    matrix(0, 2 * m) = b[top + m];
    for (Index k = 1; 2 * k <= top; ++k) {
      const Index sum = top + k + m;
      const Index difference = top + k - m;
      matrix(2 * k - 1, 2 * m - 1) = a[difference] + a[sum];
      matrix(2 * k, 2 * m - 1) = b[difference] + b[sum];
      matrix(2 * k - 1, 2 * m) = b[sum] - b[difference];
      matrix(2 * k, 2 * m) = a[difference] - a[sum];
    }
  }
  return matrix;
}

void FourierHermite::force(const Vector& field, const Matrix& f, Matrix& out) const {
  out.col(0).setZero();
  multiply(out.rightCols(layout.cols - 1), product(field), f.leftCols(layout.cols - 1));
  for (Index k = 1; k < layout.cols; ++k) out.col(k) *= std::sqrt(k) / epsilon;
}

void FourierHermite::to_grid(const Matrix& f, double* out) const {
  Matrix in_x(fourier_.rows(), layout.cols);
  multiply(in_x, fourier_, f);
  Matrix values(hermite_.rows(), grid.nx);
  multiply(values, hermite_, Matrix(in_x.topRows(grid.nx).transpose()));
  Eigen::Map<Matrix>(out, grid.nv, grid.nx) = values.topRows(grid.nv);
}

double FourierHermite::peak(const Vector& field) const {
  return std::abs(field[0]) + field.segment(1, layout.field - 1).norm();
}

Tails FourierHermite::tails(const Matrix& f) const {
  const auto size = f.topRows(layout.rows).cwiseAbs();
  const double largest = size.maxCoeff();
  if (largest == 0) return {};
  // Two wavenumbers and two Hermite modes, because a symmetric solution skips every other one.
  const Index last = std::min<Index>(4, layout.rows - 1);
  const double rounding = 1e-15 * largest;
  return {last > 0 ? size.bottomRows(last).maxCoeff() / largest : 0,
          std::max(size.rightCols(2).maxCoeff(), rounding)};
}

std::unique_ptr<Stepper> FourierHermite::resolvent() const { return spectral_stepper(*this); }

}  // namespace vfpuq
