// The hot loops of the matrix-free solver, compiled once per instruction set.
//
// A row holds the Fourier coefficients of one real function, as in `Modes`: `half` real parts, then
// `half` imaginary parts. `half` is a multiple of kLanes, and the padding is zero.
#pragma once

#include "vfpuq/kernels.hpp"

namespace vfpuq {

constexpr Index kMostPlanarDegree = 129;  // bounds the arrays on the stack of `turn`

// Fourier transforms between rows and equally spaced points, at least two per wavenumber along each
// axis. Point i ny + j lies at (x_i, y_j). One thread may use it at a time.
class Transform {
 public:
  virtual ~Transform();
  // Writes the value of row r at point i to out[i stride + r].
  virtual void sample(const double* const* rows, Index count, double* out, Index stride) = 0;
  // The lowest wavenumbers of products with a field E, whose `values` are divided by their number.
  // On a line, to[r] = E from[r]. On a plane, E_y follows E_x and then kLanes finite values, `from`
  // holds one degree, and `to` is the next, n = count:
  //   to[q] = sqrt(1 - q / n) E_x from[q] + sqrt(q / n) E_y from[q - 1].
  virtual void multiply(const double* values, const double* const* from, double* const* to,
                        Index count) = 0;
};

// The part (re + i im) exp(i number x) of a real field, and its conjugate.
struct Wave {
  Index number;
  double re;
  double im;
};

// What the elimination knows of Hermite mode k, with one value per wavenumber.
struct Level {
  Index half;
  const double* wavenumbers;
  const double* pivots;  // inverted
};

// An angle for each entry of a row, and the angular harmonics of one degree n. Harmonic j has the
// number l = n % 2 + 2 j, and a weight for each row, with a zero added to make their count even.
struct Turn {
  Index half;
  const double* cosines;
  const double* sines;
  double sense;  // 1, or -1 to turn back
  const double* harmonics;
};

struct Squares {
  double value;
  double error;
};

struct SpectralKernels {
  // On a line if ny is 0. The caller owns the result.
  Transform* (*transform)(Index top, Index side, Index half, Index nx, Index ny);
  // Turns the n + 1 rows of degree n. `to` may be `from`.
  void (*turn)(const Turn& turn, Index n, const double* from, double* to);
  // to = the product of `from` with a field of few waves, whose highest number is `reach`. `work`
  // holds 2 (half + 2 margin) values for a margin >= reach, and is zero before its first use.
  void (*convolve)(const Wave* waves, Index count, Index reach, const double* from, double* to,
                   Index half, double* work, Index margin);
  // pivots = live / (diagonal + damping m + coupling m^2 above.pivots)
  void (*factor)(const Level& above, const double* live, double diagonal, double damping,
                 double coupling, double* pivots);
  // to = pivots (from + push force - i m coupling above)
  void (*eliminate)(const Level& level, const double* from, const double* force, double push,
                    const double* above, double coupling, double* to);
  // row -= i m coupling pivots below
  void (*substitute)(const Level& level, const double* below, double coupling, double* row);
  // With d_j = states[j] - start: result = start + sum_j weights[j] d_j, and the error is the same
  // sum with `errors`. Returns the sums of their squares, each entry times `unit`.
  Squares (*combine)(const double* start, const double* const* states, const double* weights,
                     const double* errors, Index count, Index size, double unit, double* result);
};

extern const SpectralKernels baseline_spectral;
extern const SpectralKernels avx2_spectral;
extern const SpectralKernels avx512_spectral;

}  // namespace vfpuq
