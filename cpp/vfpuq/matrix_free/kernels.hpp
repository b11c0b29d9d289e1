// The hot loops of the matrix-free solver, compiled once per instruction set.
//
// A row holds the Fourier coefficients of one real function, as in `Modes`: `half` real parts, then
// `half` imaginary parts. `half` is a multiple of kLanes, and the padding is zero.
#pragma once

#include "vfpuq/kernels.hpp"

namespace vfpuq {

constexpr Index kMostPlanarDegree = 129;  // bounds the arrays on the stack of `turn`

// Fourier transforms between rows and equally spaced points, at least two per wavenumber along each
// axis. Point i ny + j lies at (x_i, y_j). Rows follow each other in memory. One thread may use it
// at a time.
class Transform {
 public:
  virtual ~Transform();
  // Writes the value of row r at point i to out[i stride + r].
  virtual void sample(const double* rows, Index count, double* out, Index stride) = 0;
  // The lowest wavenumbers of products with a field E, whose `values` are divided by their number.
  // On a line, to[r] = E from[r]. On a plane, E_y follows E_x and then kLanes finite values, `from`
  // holds one degree, and `to` is the next, n = count:
  //   to[q] = sqrt(1 - q / n) E_x from[q] + sqrt(q / n) E_y from[q - 1].
  virtual void multiply(const double* values, const double* from, double* to, Index count) = 0;
};

// The part (re + i im) exp(i number x) of a real field, and its conjugate.
struct Wave {
  Index number;
  double re;
  double im;
};

// One row of the implicit system of `Streaming`, without the factor a of its terms.
struct Link {
  double push;      // on the force
  double friction;  // on the diagonal
  double sponge;    // the same, times m
  double up;        // the coupling to the row `above`, times m
  Index above;
  double down;  // the same for the row `below`; 0 if there is none
  Index below;
  const double* in_pivot;  // what stands for m in those two places
  const double* in_down;
};

struct System {
  Index half;
  Index rows;  // a row `above` these is zero, and its pivots stand for the closure
  const Link* links;
  const double* wavenumbers;
  const double* zero;  // a row
  double a;
  double* pivots;  // inverted, `half` for each row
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
  // pivots = live / (identity + a (friction + sponge m) + (a up m)^2 pivots above), from the last
  // row
  void (*factor)(const System& system, const double* live, double identity);
  // to = pivots (from + a push force - i m a up above), for the rows [first, end) from the last
  // down. `force` begins at row `first`, and it and `from` may be null for zero.
  void (*eliminate)(const System& system, Index first, Index end, const double* from,
                    const double* force, double* to);
  // row -= i m a down pivots below, from the first row
  void (*substitute)(const System& system, double* state);
  // With d_j = states[j] - start: result = start + sum_j weights[j] d_j, and the error is the same
  // sum with `errors`. Returns the sums of their squares, each entry times `unit`.
  Squares (*combine)(const double* start, const double* const* states, const double* weights,
                     const double* errors, Index count, Index size, double unit, double* result);
};

extern const SpectralKernels baseline_spectral;
extern const SpectralKernels avx2_spectral;
extern const SpectralKernels avx512_spectral;

}  // namespace vfpuq
