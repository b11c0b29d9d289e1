// Everything here has internal linkage and calls no inline function of the standard library, so
// that the linker cannot hand a wide instruction to baseline code.
#include "vfpuq/kernels.hpp"

#include <cstring>

namespace vfpuq {
namespace {

// Doubles per vector, and vectors per register tile.
#if defined(__AVX512F__)
constexpr Index kWidth = 8;
constexpr int kTile = 5;
#elif defined(__AVX2__)
constexpr Index kWidth = 4;
constexpr int kTile = 3;
#elif defined(__GNUC__)
constexpr Index kWidth = 2;
constexpr int kTile = 3;
#else
constexpr Index kWidth = 1;
constexpr int kTile = 3;
#endif

#if defined(__GNUC__)
using Vec = double __attribute__((vector_size(kWidth * sizeof(double))));
#else
using Vec = double;
#endif

inline Vec load(const double* from) {
  Vec value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

inline void store(double* to, Vec value) { std::memcpy(to, &value, sizeof value); }

inline double magnitude(double value) { return value < 0 ? -value : value; }

inline void exchange(double& a, double& b) {
  const double held = a;
  a = b;
  b = held;
}

template <int N>
struct Count {
  static constexpr int value = N;
};

// Calls body(Count<N>, first row) on tiles of N <= Largest vectors that cover [row, rows).
template <int Largest, class Body>
inline void for_tiles(Index row, Index rows, const Body& body) {
  for (; row + Largest * kWidth <= rows; row += Largest * kWidth) body(Count<Largest>{}, row);
  if constexpr (Largest > 1) for_tiles<Largest - 1>(row, rows, body);
}

template <int Rows, int Cols>
inline void multiply_tile(Columns<double> c, Columns<const double> a, Columns<const double> b,
                          Index inner) {
  Vec sum[Cols][Rows] = {};
  for (Index k = 0; k < inner; ++k) {
    Vec column[Rows];
    for (int r = 0; r < Rows; ++r) column[r] = load(a.data + k * a.stride + r * kWidth);
    for (int j = 0; j < Cols; ++j) {
      const double weight = b.data[j * b.stride + k];
      for (int r = 0; r < Rows; ++r) sum[j][r] += column[r] * weight;
    }
  }
  for (int j = 0; j < Cols; ++j) {
    for (int r = 0; r < Rows; ++r) store(c.data + j * c.stride + r * kWidth, sum[j][r]);
  }
}

void multiply(Columns<double> c, Columns<const double> a, Columns<const double> b, Index rows,
              Index cols, Index inner) {
  Index j = 0;
  const auto tile = [&](auto height, auto width, Index row) {
    multiply_tile<decltype(height)::value, decltype(width)::value>(
        {c.data + j * c.stride + row, c.stride}, {a.data + row, a.stride},
        {b.data + j * b.stride, b.stride}, inner);
  };
  for (; j + 4 <= cols; j += 4) {
    for_tiles<kTile>(0, rows, [&](auto height, Index row) { tile(height, Count<4>{}, row); });
  }
  for (; j < cols; ++j) {
    for_tiles<10>(0, rows, [&](auto height, Index row) { tile(height, Count<1>{}, row); });
  }
}

// Gauss-Jordan elimination by column operations, with partial pivoting along each row.
void invert(double* a, Index rows, Index n, double* work, Index* swaps) {
  for (Index k = 0; k < n; ++k) {
    for (Index j = 0; j < n; ++j) work[j] = a[j * rows + k];
    Index best = k;
    // The diagonal stays unless it is much smaller, which makes the search a predictable branch.
    double bar = 4 * magnitude(work[k]);
    for (Index j = k + 1; j < n; ++j) {
      if (magnitude(work[j]) > bar) bar = magnitude(work[best = j]);
    }
    swaps[k] = best;
    double* const pivot = a + k * rows;
    if (best != k) {
      for (Index i = 0; i < rows; ++i) exchange(pivot[i], a[best * rows + i]);
      exchange(work[k], work[best]);
    }
    const double scale = 1 / work[k];
    for_tiles<10>(0, rows, [&](auto height, Index row) {
      constexpr int kRows = decltype(height)::value;
      Vec scaled[kRows];
      for (int r = 0; r < kRows; ++r) scaled[r] = load(pivot + row + r * kWidth) * scale;
      double* column = a + row;
      for (Index j = 0; j < n; ++j, column += rows) {
        const double weight = work[j];
        for (int r = 0; r < kRows; ++r) {
          store(column + r * kWidth, load(column + r * kWidth) - scaled[r] * weight);
        }
      }
      for (int r = 0; r < kRows; ++r) store(pivot + row + r * kWidth, scaled[r]);
    });
    for (Index j = 0; j < n; ++j) a[j * rows + k] = -work[j] * scale;
    pivot[k] = scale;
  }
  for (Index k = n - 1; k >= 0; --k) {
    if (swaps[k] == k) continue;
    for (Index j = 0; j < n; ++j) exchange(a[j * rows + k], a[j * rows + swaps[k]]);
  }
}

// Pivots come from the column sums s, which start at 1: pivot_j = s_j + rise_j and
// s_{j+1} = 1 + fall_j s_j / pivot_j. Nothing is subtracted, so mass is kept however stiff P is.
void factor(const Tridiagonal& matrix, double* pivots) {
  const Tridiagonal m = matrix;
  double* const sums = pivots + m.nv * m.rows;
  for (Index i = 0; i < m.rows; ++i) sums[i] = 1;
  for (Index j = 0; j < m.nv; ++j) {
    const double rise = m.rise_v[j];
    const double fall = m.fall_v[j];
    for (Index i = 0; i < m.rows; i += kWidth) {
      const Vec sum = load(sums + i);
      const Vec reciprocal = 1 / (sum + rise * load(m.rise_x + i));
      store(pivots + j * m.rows + i, reciprocal);
      store(sums + i, 1 + fall * load(m.fall_x + i) * sum * reciprocal);
    }
  }
}

void imex_step(const Tridiagonal& matrix, const double* pivots, const double* courant,
               Columns<double> f) {
  const Tridiagonal m = matrix;
  for (Index j = 0; j < m.nv; ++j) {
    double* const column = f.data + j * f.stride;
    if (courant[j] > 0) {
      column[-1] = column[m.nx - 1];
    } else {
      column[m.nx] = column[0];
    }
  }
  for (Index j = 0; j < m.nv; ++j) {
    double* const column = f.data + j * f.stride;
    const double* const below = j > 0 ? column - f.stride : m.rise_x;  // any finite values at j = 0
    const double* const pivot = pivots + j * m.rows;
    const double rise = j > 0 ? m.rise_v[j - 1] : 0;
    const double speed = magnitude(courant[j]);
    const auto update = [&](Index i, Index upwind) {
      const Vec here = load(column + i);
      const Vec moved = here + speed * (load(column + upwind) - here);
      store(column + i, (moved + rise * load(m.rise_x + i) * load(below + i)) * load(pivot + i));
    };
    // Walk against the flow, so that the upwind neighbour is still the old value.
    if (courant[j] > 0) {
      for (Index i = m.rows - kWidth; i >= 0; i -= kWidth) update(i, i - 1);
    } else {
      for (Index i = 0; i < m.rows; i += kWidth) update(i, i + 1);
    }
  }
  for (Index j = m.nv - 2; j >= 0; --j) {
    double* const column = f.data + j * f.stride;
    const double* const pivot = pivots + j * m.rows;
    const double fall = m.fall_v[j];
    for (Index i = 0; i < m.rows; i += kWidth) {
      const Vec share = fall * load(m.fall_x + i) * load(pivot + i);
      store(column + i, load(column + i) + share * load(column + f.stride + i));
    }
  }
}

}  // namespace

const Kernels VFPUQ_KERNELS = {multiply, invert, factor, imex_step};

}  // namespace vfpuq
