// How the matrix-free solver stores functions of position. A state has one such row per Hermite
// mode, each in a column of a Matrix.
#pragma once

#include <complex>
#include <memory>

#include "vfpuq/dense.hpp"

namespace vfpuq::matrix_free {

using Complex = std::complex<double>;

// c(x, y) = sum c_mn exp(2 pi i (m x / Lx + n y / Ly)) over |m| <= top and |n| <= side. A row holds
// the c_mn with m >= 0, in one line for each n = 0, ..., side, -side, ..., -1.
struct Modes {
  Index top = 0;
  Index side = 0;  // 0 in one dimension

  [[nodiscard]] Index lines() const { return 2 * side + 1; }
  [[nodiscard]] Index count() const { return lines() * (top + 1); }
  // Whole vectors can be read from every line, the last included.
  [[nodiscard]] Index half() const { return padded(count() - (top + 1) + padded(top + 1)); }
  [[nodiscard]] Index size() const { return 2 * half(); }
  [[nodiscard]] Matrix zero(Index rows) const { return Matrix::Zero(size(), rows); }
  // The m and n of an entry of a row.
  [[nodiscard]] Index along_x(Index entry) const { return entry % (top + 1); }
  [[nodiscard]] Index along_y(Index entry) const {
    return (entry / (top + 1) + side) % lines() - side;
  }
  [[nodiscard]] bool holds(const Modes& other) const {
    return 0 <= other.top && other.top <= top && 0 <= other.side && other.side <= side;
  }

  // To `nx` points on a line or, unless `ny` is 0, to nx by ny points on a plane.
  [[nodiscard]] std::unique_ptr<Transform> transform(Index nx, Index ny = 0) const {
    return std::unique_ptr<Transform>(spectral_kernels().transform(top, side, half(), nx, ny));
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

  // Adds rows with the modes `inner`, which these hold, to as many rows of `to`.
  void embed(const Modes& inner, const Matrix& from, Matrix& to) const {
    const Index width = inner.top + 1;
    for (Index first = 0; first < inner.count(); first += width) {
      const Index at = (inner.along_y(first) + lines()) % lines() * (top + 1);
      to.middleRows(at, width) += from.middleRows(first, width);
      to.middleRows(half() + at, width) += from.middleRows(inner.half() + first, width);
    }
  }
};

}  // namespace vfpuq::matrix_free
