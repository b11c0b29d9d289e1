// How the matrix-free solver stores functions of x. A state has one such row per Hermite mode,
// each in a column of a Matrix.
#pragma once

#include <complex>
#include <memory>

#include "vfpuq/dense.hpp"

namespace vfpuq::matrix_free {

using Complex = std::complex<double>;

// c(x) = sum_m c_m exp(2 pi i m x / length) over |m| <= top. A row holds the c_m with m >= 0.
struct Modes {
  Index top = 0;

  [[nodiscard]] Index count() const { return top + 1; }
  [[nodiscard]] Index half() const { return padded(count()); }
  [[nodiscard]] Index size() const { return 2 * half(); }
  [[nodiscard]] Matrix zero(Index rows) const { return Matrix::Zero(size(), rows); }

  [[nodiscard]] std::unique_ptr<Transform> transform(Index points) const {
    return std::unique_ptr<Transform>(spectral_kernels().transform(top, half(), points));
  }

  // Adds `scale` times `rows` arrays of count() complex numbers to the first rows of `to`.
  void add(const Complex* from, Index rows, Matrix& to, double scale = 1) const {
    for (Index k = 0; k < rows; ++k) {
      const Eigen::Map<const Eigen::VectorXcd> row(from + k * count(), count());
      to.col(k).head(count()) += scale * row.real();
      to.col(k).segment(half(), count()) += scale * row.imag();
    }
  }

  // The reverse: adds `scale` times the first `rows` rows of `from` to such arrays.
  void add(const Matrix& from, Index rows, Complex* to, double scale = 1) const {
    for (Index k = 0; k < rows; ++k) {
      Eigen::Map<Eigen::VectorXcd> row(to + k * count(), count());
      row.real() += scale * from.col(k).head(count());
      row.imag() += scale * from.col(k).segment(half(), count());
    }
  }
};

}  // namespace vfpuq::matrix_free
