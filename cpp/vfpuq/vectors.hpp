// The vector type of the instruction set that a kernel file is compiled for. Only those files
// include it, and everything in it has internal linkage.
#pragma once

#include <cstring>

#include "vfpuq/kernels.hpp"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

namespace vfpuq {
namespace {

// Doubles per vector.
#if defined(__AVX512F__)
constexpr Index kWidth = 8;
#elif defined(__AVX2__)
constexpr Index kWidth = 4;
#elif defined(__GNUC__)
constexpr Index kWidth = 2;
#else
constexpr Index kWidth = 1;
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

template <class T>
inline T magnitude(T value) {
  return value > -value ? value : -value;
}

inline Vec reciprocal(Vec value) {
#if defined(__AVX512F__)
  // Twice as fast as division: a 14-bit guess, times 1 + e + e^2 + e^3 with e its relative error.
  const Vec guess = _mm512_maskz_rcp14_pd(0xff, value);
  const Vec e = 1 - value * guess;
  return guess + guess * e * (1 + e * (1 + e));
#else
  return 1 / value;
#endif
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

// The sum of a vector's entries.
inline double total(Vec value) {
  double lanes[kWidth];
  store(lanes, value);
  double sum = 0;
  for (const double lane : lanes) sum += lane;
  return sum;
}

}  // namespace
}  // namespace vfpuq
