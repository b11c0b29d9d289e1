// The two interfaces behind every scheme with equal steps, for
//   eps f_t + v f_x + E f_v = (f_v + v f)_v / eps,   or   f_t = L(E) f:
// a Space represents f and E, and a Stepper solves one implicit stage.
#pragma once

#include <cmath>
#include <memory>

#include "vfpuq/dense.hpp"
#include "vfpuq/parallel.hpp"

namespace vfpuq {

inline double maxwellian(double v) { return std::exp(-v * v / 2) / std::sqrt(2 * kPi); }

// x_i = i dx is periodic; v_j = -v_max + (j + 1/2) dv. Solutions are returned on this grid.
struct Grid {
  Index nx = 32;
  Index nv = 64;
  double length = 2 * kPi;
  double v_max = 6;

  [[nodiscard]] double dx() const { return length / static_cast<double>(nx); }
  [[nodiscard]] double dv() const { return 2 * v_max / static_cast<double>(nv); }
  [[nodiscard]] double v(Index j) const { return static_cast<double>(2 * j + 1 - nv) * dv() / 2; }
  [[nodiscard]] Index size() const { return nx * nv; }
};

class Stepper {
 public:
  virtual ~Stepper() = default;
  // Factorises the stage of length h in the given field.
  virtual void prepare(const Vector& field, double h, Tasks& tasks) = 0;
  // The same, for a field that has changed since. It may reuse what `prepare` left.
  virtual void update(const Vector& field, double h, Tasks& tasks) { prepare(field, h, tasks); }
  // f <- (I - h L)^-1 f, or the scheme's own stand-in for that. Several threads may call it.
  virtual void advance(Matrix& f) const = 0;
};

// What a state holds where its space ends.
struct Tails {
  double fourier = 0;  // the highest wavenumbers, relative to the largest coefficient
  // The last Hermite modes or velocity cells, in units of f. It is not relative, because the
  // coefficients of a Maxwellian moving at u reach exp(u^2 / 2) and cancel.
  double velocity = 0;
};

// A state is a matrix with x down the rows and v across the columns.
struct Layout {
  Index rows;    // in use
  Index stride;  // stored; the padding holds finite values of no meaning
  Index cols;
  Index field;    // values that represent a field
  Index density;  // equally spaced points at which add_maxwellian takes a density

  [[nodiscard]] Index size() const { return rows * cols; }
  [[nodiscard]] Matrix zero() const { return Matrix::Zero(stride, cols); }
};

class Space {
 public:
  Space(const Grid& grid, double epsilon, const Layout& layout)
      : grid(grid), epsilon(epsilon), layout(layout) {}
  virtual ~Space() = default;

  // f += density(x) M(v)
  virtual void add_maxwellian(const Vector& density, Matrix& f) const = 0;
  // out = (L(E) - L(0)) f, the only part of the operator that depends on the parameters.
  virtual void force(const Vector& field, const Matrix& f, Matrix& out) const = 0;
  // Writes f(x_i, v_j) to out[i nv + j].
  virtual void to_grid(const Matrix& f, double* out) const = 0;
  // max |E|, or an estimate of it.
  [[nodiscard]] virtual double peak(const Vector& field) const = 0;
  [[nodiscard]] virtual Tails tails(const Matrix& f) const = 0;
  // A stepper that is implicit in every term, and so stable for any h.
  [[nodiscard]] virtual std::unique_ptr<Stepper> resolvent() const = 0;

  const Grid grid;
  const double epsilon;
  const Layout layout;
};

}  // namespace vfpuq
