// The Fourier transforms, for the instruction set of the kernel file that includes this. All has
// internal linkage. So has pocketfft, whose header is read inside an unnamed namespace once the
// standard headers that it includes are in place.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <vector>

#include "vfpuq/matrix_free/kernels.hpp"
#include "vfpuq/vectors.hpp"

namespace vfpuq {
namespace {

// pocketfft takes a work array from the heap in every call, which cost an eighth of a solve on a
// small grid. Its calls of malloc and free find these first, and get the array that a transform
// lends.
struct Loan {
  void* block = nullptr;
  std::size_t size = 0;
  bool out = false;
};
inline thread_local Loan loan;

inline void* malloc(std::size_t size) {
  if (loan.out || size > loan.size) return std::malloc(size);
  loan.out = true;
  return loan.block;
}

inline void free(void* block) {
  if (block == loan.block) {
    loan.out = false;
  } else {
    std::free(block);
  }
}

#define POCKETFFT_NO_MULTITHREADING
#include "pocketfft_hdronly.h"

using pocketfft::detail::arr;
using pocketfft::detail::cmplx;
using pocketfft::detail::pocketfft_c;
using pocketfft::detail::pocketfft_r;

// Lends an array for as long as it lives.
struct Lending {
  explicit Lending(arr<Vec>& work) { loan = {work.data(), work.size() * sizeof(Vec), false}; }
  Lending(const Lending&) = delete;
  Lending& operator=(const Lending&) = delete;
  ~Lending() { loan = {}; }
};

constexpr Index kSlack =
    64 / sizeof(Vec);  // vectors that pocketfft asks for beyond its need, to align

// Transposes a square block in registers.
inline void transpose(Vec (&v)[kWidth]) {
#if defined(__AVX512F__)
  constexpr __mmask8 kAll = 0xff;
  Vec t[8];
  for (int i = 0; i < 8; i += 2) {
    t[i] = _mm512_maskz_unpacklo_pd(kAll, v[i], v[i + 1]);
    t[i + 1] = _mm512_maskz_unpackhi_pd(kAll, v[i], v[i + 1]);
  }
  for (int i = 0; i < 2; ++i) {
    const Vec a = _mm512_maskz_shuffle_f64x2(kAll, t[i], t[i + 2], 0x88);
    const Vec b = _mm512_maskz_shuffle_f64x2(kAll, t[i], t[i + 2], 0xdd);
    const Vec c = _mm512_maskz_shuffle_f64x2(kAll, t[i + 4], t[i + 6], 0x88);
    const Vec d = _mm512_maskz_shuffle_f64x2(kAll, t[i + 4], t[i + 6], 0xdd);
    v[i] = _mm512_maskz_shuffle_f64x2(kAll, a, c, 0x88);
    v[i + 2] = _mm512_maskz_shuffle_f64x2(kAll, b, d, 0x88);
    v[i + 4] = _mm512_maskz_shuffle_f64x2(kAll, a, c, 0xdd);
    v[i + 6] = _mm512_maskz_shuffle_f64x2(kAll, b, d, 0xdd);
  }
#elif defined(__AVX2__)
  const Vec t[4] = {_mm256_unpacklo_pd(v[0], v[1]), _mm256_unpackhi_pd(v[0], v[1]),
                    _mm256_unpacklo_pd(v[2], v[3]), _mm256_unpackhi_pd(v[2], v[3])};
  for (int i = 0; i < 2; ++i) {
    v[i] = _mm256_permute2f128_pd(t[i], t[i + 2], 0x20);
    v[i + 2] = _mm256_permute2f128_pd(t[i], t[i + 2], 0x31);
  }
#elif defined(__GNUC__)
  const Vec first = {v[0][0], v[1][0]};
  v[1] = Vec{v[0][1], v[1][1]};
  v[0] = first;
#else
  static_cast<void>(v);
#endif
}

// Puts row r in lane r of `lanes`, which alternates real and imaginary parts. Spare lanes repeat
// the first row.
inline void gather(const double* rows, Index count, Index half, Vec* lanes) {
  const double* from[kWidth];
  for (Index r = 0; r < kWidth; ++r) from[r] = rows + 2 * half * (r < count ? r : 0);
  for (Index m = 0; m < half; m += kWidth) {
    for (Index part = 0; part < 2; ++part) {
      Vec block[kWidth];
      for (Index r = 0; r < kWidth; ++r) block[r] = load(from[r] + part * half + m);
      transpose(block);
      for (Index i = 0; i < kWidth; ++i) lanes[2 * (m + i) + part] = block[i];
    }
  }
}

// The inverse of `gather`. Spare lanes go to the first row, before its own.
inline void scatter(const Vec* lanes, Index half, double* rows, Index count) {
  double* to[kWidth];
  for (Index r = 0; r < kWidth; ++r) to[r] = rows + 2 * half * (r < count ? r : 0);
  for (Index m = 0; m < half; m += kWidth) {
    for (Index part = 0; part < 2; ++part) {
      Vec block[kWidth];
      for (Index i = 0; i < kWidth; ++i) block[i] = lanes[2 * (m + i) + part];
      transpose(block);
      for (Index r = kWidth - 1; r >= 0; --r) store(to[r] + part * half + m, block[r]);
    }
  }
}

// Writes the first `count` lanes, or all of them, `stride` apart.
inline void store_some(double* to, Index stride, Vec value, Index count) {
  if (stride == 1 && count >= kWidth) {
    store(to, value);
    return;
  }
  double entries[kWidth];
  store(entries, value);
  for (Index r = 0; r < count && r < kWidth; ++r) to[r * stride] = entries[r];
}

// Along x, with a row in each lane. pocketfft orders a real transform as re_0, re_1, im_1, ...,
// which is `lanes` from its second entry on, once re_0 has moved there.
class Line final : public Transform {
 public:
  Line(Index top, Index half, Index n)
      : top_(top),
        half_(half),
        n_(n),
        plan_(n),
        lanes_(n + 1 > 2 * half ? n + 1 : 2 * half),
        work_(n + kSlack) {}

  void sample(const double* rows, Index count, double* out, Index stride) override {
    const Lending lending(work_);
    sample(rows, count, out, stride, 1);
  }

  // The same, with the values of one point `spacing` apart.
  void sample(const double* rows, Index count, double* out, Index stride, Index spacing) {
    for (Index first = 0; first < count; first += kWidth) {
      const Vec* const values = to_points(rows + 2 * half_ * first, count - first);
      for (Index i = 0; i < n_; ++i) {
        store_some(out + i * stride + first * spacing, spacing, values[i], count - first);
      }
    }
  }

  void multiply(const double* values, const double* from, double* to, Index count) override {
    const Lending lending(work_);
    for (Index first = 0; first < count; first += kWidth) {
      Vec* const points = to_points(from + 2 * half_ * first, count - first);
      for (Index i = 0; i < n_; ++i) points[i] *= values[i];
      to_rows(to + 2 * half_ * first, count - first);
    }
  }

  Vec* points() { return lanes_.data() + 1; }

  Vec* to_points(const double* rows, Index count) {
    gather(rows, count, half_, lanes_.data());
    lanes_[1] = lanes_[0];
    for (Index i = 2 * top_ + 2; i <= n_; ++i) lanes_[i] = Vec{};
    if (n_ == 2 * top_) lanes_[n_] *= 2;  // the wavenumbers top and -top coincide
    plan_.exec(points(), 1.0, false);
    return points();
  }

  void to_rows(double* rows, Index count) {
    plan_.exec(points(), 1.0, true);
    lanes_[0] = lanes_[1];
    lanes_[1] = Vec{};
    for (Index i = 2 * top_ + 2; i < 2 * half_; ++i) lanes_[i] = Vec{};
    scatter(lanes_.data(), half_, rows, count);
  }

 private:
  Index top_;
  Index half_;
  Index n_;
  pocketfft_r<double> plan_;
  arr<Vec> lanes_;
  arr<Vec> work_;
};

// One row at a time, so that it stays in the cache. Transforms along y, with a wavenumber of x in
// each lane, make a strip for each y_j. The strips are the rows of a `Line`.
class Plane final : public Transform {
 public:
  Plane(Index top, Index side, Index half, Index nx, Index ny)
      : top_(top),
        side_(side),
        half_(half),
        nx_(nx),
        ny_(ny),
        width_((top + kWidth) / kWidth * kWidth),
        line_(top, width_, nx),
        plan_(ny),
        column_(ny),
        strips_(2 * width_ * ny),
        carried_(nx * ((ny + kWidth - 1) / kWidth)),
        work_((nx > 2 * ny ? nx : 2 * ny) + kSlack) {}

  void sample(const double* rows, Index count, double* out, Index stride) override {
    const Lending lending(work_);
    for (Index r = 0; r < count; ++r) {
      to_strips(rows + 2 * half_ * r);
      line_.sample(strips_.data(), ny_, out + r, ny_ * stride, stride);
    }
  }

  void multiply(const double* values, const double* from, double* to, Index count) override {
    const Lending lending(work_);
    const double share = 1 / static_cast<double>(count);
    for (Index q = 0; q <= count; ++q) {
      if (q < count) to_strips(from + 2 * half_ * q);
      const double along_x = std::sqrt(static_cast<double>(count - q) * share);
      const double along_y = std::sqrt(static_cast<double>(q + 1) * share);
      Vec* carried = carried_.data();  // the part of E_y, from the row before
      for (Index j = 0; j < ny_; j += kWidth, carried += nx_) {
        Vec* const points = q < count ? line_.to_points(strip(j), ny_ - j) : line_.points();
        for (Index i = 0; i < nx_; ++i) {
          const Vec c = q < count ? points[i] : Vec{};
          const double* const field = values + i * ny_ + j;
          points[i] = along_x * c * load(field) + (q > 0 ? carried[i] : Vec{});
          carried[i] = along_y * c * load(field + nx_ * ny_);
        }
        line_.to_rows(strip(j), ny_ - j);
      }
      to_row(to + 2 * half_ * q);
    }
  }

 private:
  double* strip(Index j) { return strips_.data() + 2 * width_ * j; }

  // Calls visit(a line's place in a row, its place in the column), in the order of the row.
  template <class Visit>
  void for_lines(const Visit& visit) {
    for (Index n = 0; n <= side_; ++n) visit(n * (top_ + 1), column_[n]);
    for (Index n = -side_; n < 0; ++n) visit((2 * side_ + 1 + n) * (top_ + 1), column_[ny_ + n]);
  }

  void to_strips(const double* row) {
    for (Index m = 0; m < width_; m += kWidth) {
      for (Index j = 0; j < ny_; ++j) column_[j] = {Vec{}, Vec{}};
      for_lines([&](Index line, cmplx<Vec>& entry) {  // side and -side may coincide
        entry.r += load(row + line + m);
        entry.i += load(row + half_ + line + m);
      });
      plan_.exec(column_.data(), 1.0, false);
      for (Index j = 0; j < ny_; ++j) {
        store(strip(j) + m, column_[j].r);
        store(strip(j) + width_ + m, column_[j].i);
      }
    }
  }

  // A line's last vector spills zeros into the next line, so it is written first.
  void to_row(double* row) {
    for (Index m = width_ - kWidth; m >= 0; m -= kWidth) {
      for (Index j = 0; j < ny_; ++j) {
        column_[j] = {load(strip(j) + m), load(strip(j) + width_ + m)};
      }
      plan_.exec(column_.data(), 1.0, true);
      for_lines([&](Index line, const cmplx<Vec>& entry) {
        store(row + line + m, entry.r);
        store(row + half_ + line + m, entry.i);
      });
    }
  }

  Index top_;
  Index side_;
  Index half_;
  Index nx_;
  Index ny_;
  Index width_;  // of each half of a strip
  Line line_;
  pocketfft_c<double> plan_;
  arr<cmplx<Vec>> column_;
  arr<double> strips_;
  arr<Vec> carried_;
  arr<Vec> work_;
};

inline Transform* transform(Index top, Index side, Index half, Index nx, Index ny) {
  if (ny == 0) return new Line(top, half, nx);
  return new Plane(top, side, half, nx, ny);
}

}  // namespace
}  // namespace vfpuq
