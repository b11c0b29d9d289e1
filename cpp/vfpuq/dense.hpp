// Eigen storage for the kernels: matrices whose rows are padded to whole vectors.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "vfpuq/simd.hpp"

namespace vfpuq {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using View = Eigen::Ref<Matrix>;
using ConstView = Eigen::Ref<const Matrix>;

constexpr double kPi = 3.14159265358979323846;

constexpr Index padded(Index rows) { return (rows + kLanes - 1) / kLanes * kLanes; }

inline void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

// `matrix` with zero rows added below, up to `rows`.
inline Matrix with_rows(const ConstView& matrix, Index rows) {
  Matrix result = Matrix::Zero(rows, matrix.cols());
  result.topRows(matrix.rows()) = matrix;
  return result;
}

// c = a b, where a has padded rows and c at least as many. Rows of b beyond a.cols() are ignored.
template <class C, class A, class B>
void multiply(C&& c, const A& a, const B& b) {
  eigen_assert(a.rows() % kLanes == 0 && c.rows() >= a.rows() && c.cols() == b.cols() &&
               b.rows() >= a.cols());
  kernels().multiply({c.data(), c.outerStride()}, {a.data(), a.outerStride()},
                     {b.data(), b.outerStride()}, a.rows(), b.cols(), a.cols());
}

// The share of |f| in the first and last of `nv` values at each of `nx` points; NaN if f is not
// finite.
inline double edge_share(const double* values, Index nx, Index nv) {
  const double total = kernels().absolute_sum(values, nx * nv);
  if (!std::isfinite(total)) return std::nan("");
  const Eigen::Map<const Matrix> f(values, nv, nx);
  return total > 0 ? (f.row(0).cwiseAbs().sum() + f.row(nv - 1).cwiseAbs().sum()) / total : 0;
}

// Inverts padded n x n matrices in place.
class Inverter {
 public:
  explicit Inverter(Index n) : work_(n), swaps_(n) {}

  void operator()(View a) {
    kernels().invert(a.data(), a.rows(), a.cols(), work_.data(), swaps_.data());
  }

 private:
  std::vector<double> work_;
  std::vector<Index> swaps_;
};

}  // namespace vfpuq
