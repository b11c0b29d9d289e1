// The hot loops, compiled once per instruction set. They take pointers and sizes only: Eigen in
// translation units with different -m flags would break the one-definition rule.
#pragma once

#include <cstddef>

namespace vfpuq {

using Index = std::ptrdiff_t;

// Columns are stored in whole vectors of the widest instruction set.
constexpr Index kLanes = 8;

// Column-major storage whose columns are `stride` apart.
template <class T>
struct Columns {
  T* data;
  Index stride;
};

// The matrix I - h/eps^2 P: one tridiagonal system in v per x. Across face j at x_i, mass moves up
// at the rate rise_v[j] rise_x[i] and down at the rate fall_v[j] fall_x[i].
struct Tridiagonal {
  Index nx;
  Index rows;  // nx, padded
  Index nv;
  const double* rise_v;  // nv values, the last of them zero
  const double* fall_v;
  const double* rise_x;  // `rows` values
  const double* fall_x;  // their reciprocals
};

// `rows` is a multiple of kLanes, except in `transpose`.
struct Kernels {
  // c = a b, where c is rows x cols and a is rows x inner.
  void (*multiply)(Columns<double> c, Columns<const double> a, Columns<const double> b, Index rows,
                   Index cols, Index inner);
  // Inverts the leading n x n block of `a` in place. `work` and `swaps` hold n values each.
  void (*invert)(double* a, Index rows, Index n, double* work, Index* swaps);
  // rise_x over the pivots of the systems, as `rows` x nv values.
  void (*factor)(const Tridiagonal& matrix, double* pivots);
  // f <- matrix^-1 (f - upwind transport). f has a spare row below row nx - 1, and one above row 0
  // in every column but the first.
  void (*imex_step)(const Tridiagonal& matrix, const double* pivots, const double* courant,
                    Columns<double> f);
  // to = from^T, where from is rows x cols.
  void (*transpose)(Columns<double> to, Columns<const double> from, Index rows, Index cols);
  double (*absolute_sum)(const double* values, Index count);
};

extern const Kernels baseline_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;

}  // namespace vfpuq
