// As in ../kernels.cpp, everything has internal linkage.
#include "vfpuq/matrix_free/kernels.hpp"

#include "vfpuq/matrix_free/transforms.hpp"

namespace vfpuq {
namespace {

// One vector of wavenumbers from two rows, or from the cosine and sine parts of a harmonic.
struct Pair {
  Vec even_re;
  Vec even_im;
  Vec odd_re;
  Vec odd_im;
};

// sum_i weights[i stride] even_i, and the same of the odd parts with the weights just after those.
inline Pair weighted(const Pair* pairs, Index count, const double* weights, Index stride) {
  Pair sum = {};
  for (Index i = 0; i < count; ++i, weights += stride) {
    sum.even_re += weights[0] * pairs[i].even_re;
    sum.even_im += weights[0] * pairs[i].even_im;
    sum.odd_re += weights[1] * pairs[i].odd_re;
    sum.odd_im += weights[1] * pairs[i].odd_im;
  }
  return sum;
}

void turn(const Turn& angles, Index n, const double* from, double* to) {
  const Turn t = angles;
  const Index count = n / 2 + 1;
  Pair rows[kMostPlanarDegree / 2 + 1];
  Pair harmonics[kMostPlanarDegree / 2 + 1];
  for (Index m = 0; m < t.half; m += kWidth) {
    for (Index i = 0; i < count; ++i) {
      const double* const even = from + 4 * i * t.half + m;
      const double* const odd = 2 * i < n ? even + 2 * t.half : even;  // a spare row has no weight
      rows[i] = {load(even), load(even + t.half), load(odd), load(odd + t.half)};
    }
    Vec cosine = load(t.cosines + m);
    Vec sine = t.sense * load(t.sines + m);
    const Vec double_cosine = cosine * cosine - sine * sine;
    const Vec double_sine = 2 * cosine * sine;
    if (n % 2 == 0) {
      sine = Vec{};
      cosine = sine + 1;
    }
    for (Index j = 0; j < count; ++j) {
      const Pair p = weighted(rows, count, t.harmonics + 2 * count * j, 2);
      harmonics[j] = {cosine * p.even_re + sine * p.odd_re, cosine * p.even_im + sine * p.odd_im,
                      cosine * p.odd_re - sine * p.even_re, cosine * p.odd_im - sine * p.even_im};
      const Vec next = cosine * double_cosine - sine * double_sine;
      sine = sine * double_cosine + cosine * double_sine;
      cosine = next;
    }
    for (Index i = 0; i < count; ++i) {
      const Pair p = weighted(harmonics, count, t.harmonics + 2 * i, 2 * count);
      double* const even = to + 4 * i * t.half + m;
      store(even, p.even_re);
      store(even + t.half, p.even_im);
      if (2 * i == n) break;
      store(even + 2 * t.half, p.odd_re);
      store(even + 3 * t.half, p.odd_im);
    }
  }
}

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

void factor(const System& system, const double* live, double identity) {
  const System s = system;
  for (Index row = s.rows - 1; row >= 0; --row) {
    const Link link = s.links[row];
    const double diagonal = identity + s.a * link.friction;
    const double coupling = s.a * s.a * link.up * link.up;
    for (Index m = 0; m < s.half; m += kWidth) {
      const Vec number = load(link.in_pivot + m);
      const Vec pivot = (diagonal + s.a * link.sponge * number) +
                        (coupling * number * number) * load(s.pivots + link.above * s.half + m);
      store(s.pivots + row * s.half + m, load(live + m) * reciprocal(pivot));
    }
  }
}

void eliminate(const System& system, Index first, Index end, const double* from,
               const double* force, double* to) {
  const System s = system;
  const Index size = 2 * s.half;
  for (Index row = end - 1; row >= first; --row) {
    const Link link = s.links[row];
    const double* const own = from != nullptr ? from + row * size : s.zero;
    const double* const pushed = force != nullptr ? force + (row - first) * size : s.zero;
    const double* const above = link.above < s.rows ? to + link.above * size : s.zero;
    const double push = s.a * link.push;
    for (Index m = 0, n = s.half; m < s.half; m += kWidth, n += kWidth) {
      const Vec up = s.a * link.up * load(s.wavenumbers + m);
      const Vec re = load(own + m) + push * load(pushed + m) + up * load(above + n);
      const Vec im = load(own + n) + push * load(pushed + n) - up * load(above + m);
      const Vec pivot = load(s.pivots + row * s.half + m);
      store(to + row * size + m, re * pivot);
      store(to + row * size + n, im * pivot);
    }
  }
}

void substitute(const System& system, double* state) {
  const System s = system;
  for (Index row = 1; row < s.rows; ++row) {
    const Link link = s.links[row];
    double* const own = state + 2 * s.half * row;
    const double* const below = state + 2 * s.half * link.below;
    for (Index m = 0, n = s.half; link.down > 0 && m < s.half; m += kWidth, n += kWidth) {
      const Vec down = s.a * link.down * load(link.in_down + m) * load(s.pivots + row * s.half + m);
      const Vec re = load(own + m) + down * load(below + n);
      const Vec im = load(own + n) - down * load(below + m);
      store(own + m, re);
      store(own + n, im);
    }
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

const SpectralKernels VFPUQ_SPECTRAL = {transform, turn,       convolve, factor,
                                        eliminate, substitute, combine};

}  // namespace vfpuq
