// As in ../kernels.cpp, everything has internal linkage. So has pocketfft, whose header is read
// inside an unnamed namespace once the standard headers that it includes are in place.
#include "vfpuq/matrix_free/kernels.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <vector>

#include "vfpuq/vectors.hpp"

namespace vfpuq {
namespace {

#define POCKETFFT_NO_MULTITHREADING
#include "pocketfft_hdronly.h"

using pocketfft::detail::arr;
using pocketfft::detail::pocketfft_r;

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
void gather(const double* const* rows, Index count, Index half, Vec* lanes) {
  const double* from[kWidth];
  for (Index r = 0; r < kWidth; ++r) from[r] = rows[r < count ? r : 0];
  for (Index m = 0; m < half; m += kWidth) {
    for (Index part = 0; part < 2; ++part) {
      Vec block[kWidth];
      for (Index r = 0; r < kWidth; ++r) block[r] = load(from[r] + part * half + m);
      transpose(block);
      for (Index i = 0; i < kWidth; ++i) lanes[2 * (m + i) + part] = block[i];
    }
  }
}

// The inverse of `gather`.
void scatter(const Vec* lanes, Index half, double* const* rows, Index count) {
  double* to[kWidth];
  for (Index r = 0; r < kWidth; ++r) to[r] = rows[r < count ? r : 0];
  for (Index m = 0; m < half; m += kWidth) {
    for (Index part = 0; part < 2; ++part) {
      Vec block[kWidth];
      for (Index i = 0; i < kWidth; ++i) block[i] = lanes[2 * (m + i) + part];
      transpose(block);
      for (Index r = 0; r < kWidth; ++r) store(to[r] + part * half + m, block[r]);
    }
  }
}

// pocketfft orders a real transform as re_0, re_1, im_1, ..., which is `lanes` from its second
// entry on, once re_0 has moved there.
class Line final : public Transform {
 public:
  Line(Index top, Index half, Index n)
      : top_(top), half_(half), n_(n), plan_(n), lanes_(n + 1 > 2 * half ? n + 1 : 2 * half) {}

  void sample(const double* const* rows, Index count, double* out, Index stride) override {
    for (Index first = 0; first < count; first += kWidth) {
      const Vec* const values = to_points(rows + first, count - first);
      for (Index i = 0; i < n_; ++i) {
        double* const target = out + i * stride + first;
        if (first + kWidth <= count) {
          store(target, values[i]);
          continue;
        }
        double entries[kWidth];
        store(entries, values[i]);
        for (Index r = 0; r < count - first; ++r) target[r] = entries[r];
      }
    }
  }

  void multiply(const double* values, const double* const* from, double* const* to,
                Index count) override {
    for (Index first = 0; first < count; first += kWidth) {
      Vec* const points = to_points(from + first, count - first);
      for (Index i = 0; i < n_; ++i) points[i] *= values[i];
      plan_.exec(points, 1.0, true);
      lanes_[0] = lanes_[1];
      lanes_[1] = Vec{};
      for (Index i = 2 * top_ + 2; i < 2 * half_; ++i) lanes_[i] = Vec{};
      scatter(lanes_.data(), half_, to + first, count - first);
    }
  }

 private:
  Vec* to_points(const double* const* rows, Index count) {
    gather(rows, count, half_, lanes_.data());
    lanes_[1] = lanes_[0];
    for (Index i = 2 * top_ + 2; i <= n_; ++i) lanes_[i] = Vec{};
    if (n_ == 2 * top_) lanes_[n_] *= 2;  // the wavenumbers top and -top coincide
    plan_.exec(lanes_.data() + 1, 1.0, false);
    return lanes_.data() + 1;
  }

  Index top_;
  Index half_;
  Index n_;
  pocketfft_r<double> plan_;
  arr<Vec> lanes_;
};

Transform* transform(Index top, Index half, Index n) { return new Line(top, half, n); }

void convolve(const Wave* waves, Index count, Index reach, const double* from, double* to,
              Index half, double* work, Index margin) {
  // Each part is copied between margins: the conjugates on its left, and zeros on its right.
  double* const re = work + margin;
  double* const im = re + half + 2 * margin;
  for (Index m = 0; m < half; m += kWidth) {
    store(re + m, load(from + m));
    store(im + m, load(from + half + m));
  }
  const Index mirrored = reach < half ? reach : half - 1;
  for (Index m = 1; m <= mirrored; ++m) re[-m] = from[m];
  for (Index m = 1; m <= mirrored; ++m) im[-m] = -from[half + m];
  for_tiles<(kWidth == 8 ? 6 : 3)>(0, half, [&](auto height, Index m) {
    constexpr int kRows = decltype(height)::value;
    Vec real[kRows] = {};
    Vec imaginary[kRows] = {};
    for (Index w = 0; w < count; ++w) {
      const Wave wave = waves[w];
      for (int r = 0; r < kRows; ++r) {
        const Index at = m + r * kWidth;
        const Vec re_below = load(re + at - wave.number);
        const Vec re_above = load(re + at + wave.number);
        const Vec im_below = load(im + at - wave.number);
        const Vec im_above = load(im + at + wave.number);
        real[r] += wave.re * (re_below + re_above);
        real[r] -= wave.im * (im_below - im_above);
        imaginary[r] += wave.re * (im_below + im_above);
        imaginary[r] += wave.im * (re_below - re_above);
      }
    }
    for (int r = 0; r < kRows; ++r) {
      store(to + m + r * kWidth, real[r]);
      store(to + half + m + r * kWidth, imaginary[r]);
    }
  });
}

void factor(const Level& above, const double* live, double diagonal, double coupling,
            double* pivots) {
  const Level l = above;
  for (Index m = 0; m < l.half; m += kWidth) {
    const Vec number = load(l.wavenumbers + m);
    const Vec pivot = diagonal + (coupling * number * number) * load(l.pivots + m);
    store(pivots + m, load(live + m) * reciprocal(pivot));
  }
}

void eliminate(const Level& level, const double* from, const double* force, double push,
               const double* above, double coupling, double* to) {
  const Level l = level;
  for (Index m = 0, n = l.half; m < l.half; m += kWidth, n += kWidth) {
    const Vec link = coupling * load(l.wavenumbers + m);
    const Vec re = load(from + m) + push * load(force + m) + link * load(above + n);
    const Vec im = load(from + n) + push * load(force + n) - link * load(above + m);
    store(to + m, re * load(l.pivots + m));
    store(to + n, im * load(l.pivots + m));
  }
}

void substitute(const Level& level, const double* below, double coupling, double* row) {
  const Level l = level;
  for (Index m = 0, n = l.half; m < l.half; m += kWidth, n += kWidth) {
    const Vec link = coupling * load(l.wavenumbers + m) * load(l.pivots + m);
    const Vec re = load(row + m) + link * load(below + n);
    const Vec im = load(row + n) - link * load(below + m);
    store(row + m, re);
    store(row + n, im);
  }
}

Squares combine(const double* start, const double* const* states, const double* weights,
                const double* errors, Index count, Index size, double unit, double* result) {
  Vec values = {};
  Vec faults = {};
  for (Index i = 0; i < size; i += kWidth) {
    const Vec base = load(start + i);
    Vec change = {};
    Vec error = {};
    for (Index j = 0; j < count; ++j) {
      const Vec difference = load(states[j] + i) - base;
      change += weights[j] * difference;
      error += errors[j] * difference;
    }
    const Vec value = base + change;
    store(result + i, value);
    values += (unit * value) * (unit * value);
    faults += (unit * error) * (unit * error);
  }
  return {total(values), total(faults)};
}

}  // namespace

const SpectralKernels VFPUQ_SPECTRAL = {transform, convolve,   factor,
                                        eliminate, substitute, combine};

}  // namespace vfpuq
