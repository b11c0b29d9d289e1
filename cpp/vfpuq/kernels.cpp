// Everything here has internal linkage and calls no inline function of the standard library, so
// that the linker cannot hand a wide instruction to baseline code.
#include "vfpuq/kernels.hpp"

#include "vfpuq/vectors.hpp"

namespace vfpuq {
namespace {

// Vectors per register tile.
constexpr int kTile = kWidth == 8 ? 5 : 3;
constexpr int kSweepTile = 4;

inline void exchange(double& a, double& b) {
  const double held = a;
  a = b;
  b = held;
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
  for_tiles<kSweepTile>(0, m.rows, [&](auto height, Index row) {
    constexpr int kRows = decltype(height)::value;
    Vec sums[kRows];
    for (Vec& sum : sums) sum = Vec{} + 1;
    for (Index j = 0; j < m.nv; ++j) {
      const double rise = m.rise_v[j];
      const double fall = m.fall_v[j];
      for (int r = 0; r < kRows; ++r) {
        const Index i = row + r * kWidth;
        const Vec inverse = reciprocal(sums[r] + rise * load(m.rise_x + i));
        store(pivots + j * m.rows + i, inverse * load(m.rise_x + i));
        sums[r] = 1 + fall * load(m.fall_x + i) * sums[r] * inverse;
      }
    }
  });
}

// Transport and forward elimination in columns [first, last) of one tile, whose upwind neighbours
// lie `Side` rows away. It leaves the eliminated values times rise_x, which saves a product here.
template <int Rows, int Side>
inline void eliminate(const Tridiagonal& m, const double* pivots, const double* courant,
                      Columns<double> f, Index row, Index first, Index last) {
  Vec below[Rows] = {};
  double* column = f.data + first * f.stride + row;
  const double* pivot = pivots + first * m.rows + row;
  for (int r = 0; first > 0 && r < Rows; ++r) below[r] = load(column - f.stride + r * kWidth);
  for (Index j = first; j < last; ++j, column += f.stride, pivot += m.rows) {
    const double speed = courant[j];
    const double rise = m.rise_v[j > 0 ? j - 1 : m.nv - 1];  // zero at j = 0
    for (int r = 0; r < Rows; ++r) {
      const Vec here = load(column + r * kWidth);
      const Vec upwind = load(column + r * kWidth + Side);
      const Vec moved = here + speed * (Side < 0 ? upwind - here : here - upwind);
      below[r] = (moved + rise * below[r]) * load(pivot + r * kWidth);
    }
    for (int r = 0; r < Rows; ++r) store(column + r * kWidth, below[r]);
  }
}

template <int Rows>
inline void substitute(const Tridiagonal& m, const double* pivots, Columns<double> f, Index row) {
  Vec fall_x[Rows];
  Vec squared[Rows];
  Vec above[Rows] = {};
  for (int r = 0; r < Rows; ++r) {
    fall_x[r] = load(m.fall_x + row + r * kWidth);
    squared[r] = fall_x[r] * fall_x[r];
  }
  for (Index j = m.nv - 1; j >= 0; --j) {
    double* const column = f.data + j * f.stride + row;
    const double* const pivot = pivots + j * m.rows + row;
    const double fall = m.fall_v[j];
    for (int r = 0; r < Rows; ++r) {
      const Vec share = fall * squared[r] * load(pivot + r * kWidth);
      above[r] = share * above[r] + fall_x[r] * load(column + r * kWidth);
      store(column + r * kWidth, above[r]);
    }
  }
}

void imex_step(const Tridiagonal& matrix, const double* pivots, const double* courant,
               Columns<double> f) {
  const Tridiagonal m = matrix;
  const Index turn = (m.nv + 1) / 2;  // the first column with v > 0
  for (Index j = 0; j < turn; ++j) f.data[j * f.stride + m.nx] = f.data[j * f.stride];
  for (Index j = turn; j < m.nv; ++j) f.data[j * f.stride - 1] = f.data[j * f.stride + m.nx - 1];
  // Tiles are taken against the flow, so that the upwind neighbour still has its old value.
  for_tiles<kSweepTile>(0, m.rows, [&](auto height, Index row) {
    eliminate<decltype(height)::value, 1>(m, pivots, courant, f, row, 0, turn);
  });
  for_tiles<kSweepTile>(0, m.rows, [&](auto height, Index from_end) {
    constexpr int kRows = decltype(height)::value;
    const Index row = m.rows - from_end - kRows * kWidth;
    if (turn < m.nv) eliminate<kRows, -1>(m, pivots, courant, f, row, turn, m.nv);
    substitute<kRows>(m, pivots, f, row);
  });
}

// Writes the transpose of a 4 x 4 block.
inline void transpose_block(Columns<double> to, Columns<const double> from) {
#if defined(__AVX2__)
  for (Index i = 0; i < 4; i += 2) {
    const double* const top = from.data + i;
    const __m256d even = _mm256_loadu2_m128d(top + 2 * from.stride, top);
    const __m256d odd = _mm256_loadu2_m128d(top + 3 * from.stride, top + from.stride);
    _mm256_storeu_pd(to.data + i * to.stride, _mm256_unpacklo_pd(even, odd));
    _mm256_storeu_pd(to.data + (i + 1) * to.stride, _mm256_unpackhi_pd(even, odd));
  }
#else
  for (Index i = 0; i < 4; ++i) {
    for (Index j = 0; j < 4; ++j) to.data[i * to.stride + j] = from.data[j * from.stride + i];
  }
#endif
}

inline void prefetch_block([[maybe_unused]] const double* first) {
#if defined(__GNUC__)
  __builtin_prefetch(first, 1);
  __builtin_prefetch(first + 8, 1);
#endif
}

void transpose(Columns<double> to, Columns<const double> from, Index rows, Index cols) {
  const Index block_rows = rows / 4 * 4;
  const Index block_cols = cols / 4 * 4;
  for (Index i = 0; i < block_rows; i += 4) {
    for (Index j = 0; j < block_cols; j += 4) {
      // The output is seldom in cache, so fetch its next four columns ahead of time.
      if (i + 8 <= rows) prefetch_block(to.data + (i + 4) * to.stride + 4 * j);
      transpose_block({to.data + i * to.stride + j, to.stride},
                      {from.data + j * from.stride + i, from.stride});
    }
  }
  for (Index i = 0; i < rows; ++i) {
    for (Index j = i < block_rows ? block_cols : 0; j < cols; ++j) {
      to.data[i * to.stride + j] = from.data[j * from.stride + i];
    }
  }
}

double absolute_sum(const double* values, Index count) {
  Vec sums[4] = {};
  Index i = 0;
  for (; i + 4 * kWidth <= count; i += 4 * kWidth) {
    for (int r = 0; r < 4; ++r) sums[r] += magnitude(load(values + i + r * kWidth));
  }
  double sum = total(sums[0] + sums[1] + sums[2] + sums[3]);
  for (; i < count; ++i) sum += magnitude(values[i]);
  return sum;
}

}  // namespace

const Kernels VFPUQ_KERNELS = {multiply, invert, factor, imex_step, transpose, absolute_sum};

}  // namespace vfpuq
