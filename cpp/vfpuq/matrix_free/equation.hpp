// One sample of
//   eps f_t + v . grad_x f + (E + E_s) . grad_v f = nu div_v (grad_v f + v f) / eps,
//   lambda^2 div E_s = rho - mean(rho),   E_s a gradient,
// crossed in first-order substeps: streaming and collisions are implicit, and the force is
// explicit.
#pragma once

#include <functional>

#include "vfpuq/matrix_free/product.hpp"
#include "vfpuq/matrix_free/streaming.hpp"

namespace vfpuq::matrix_free {

struct Sample {
  Medium medium;
  double coupling;           // 1 / lambda^2, or 0 for no self-field
  const Complex* field;      // dims x space.field
  const Complex* transient;  // panels x terms x dims x space.transient
};

// The state from which crossings start, and its force, which they all share.
struct Departure {
  explicit Departure(const Space& space) : force(space.zero()) {}

  const Matrix* state = nullptr;
  double time = 0;
  Matrix force;  // row r + 1 of F, in column r
};

// One thread may use it at a time.
class Equation {
 public:
  explicit Equation(const Space& space);

  void set(const Sample& sample);
  // Computes one of `parts` shares of the departure's force.
  void depart(Departure& departure, Index part = 0, Index parts = 1);
  // Goes on for a time h, within one panel, in `count` equal substeps. With an infinite h, one
  // substep solves the steady equations for the force of the departure. `check` is called
  // before each, and may throw.
  void cross(const Departure& departure, double h, Index count, Matrix& to,
             const std::function<void()>& check);
  // E_s, as a row of the solution's modes for each dimension.
  const Matrix& self_field(const Matrix& state);

  [[nodiscard]] bool steady() const { return space_.panels() == 0; }
  [[nodiscard]] bool linear() const { return sample_.coupling == 0; }
  // An estimate of the largest |E| since `set`.
  [[nodiscard]] double peak() const { return peak_; }

 private:
  void find_panel(double t);
  void update_field(const Matrix& state, double t);
  void add_transient(double t);
  void note_peak();
  // As Product::apply, less what `Streaming` takes implicitly.
  void force(const Matrix& state, Index first, Index count, double* to);

  const Space& space_;
  Sample sample_ = {};
  Product product_;
  Streaming streaming_;
  Vector inverses_;  // 1 / |m|
  Matrix poisson_;   // m / |m|^2
  Matrix steady_field_;
  Matrix transient_field_;
  Matrix self_field_;
  Matrix field_;  // their sum
  Matrix force_;  // of a few rows at a time, so that it stays in the cache
  Index panel_ = 0;
  double peak_ = 0;
};

}  // namespace vfpuq::matrix_free
