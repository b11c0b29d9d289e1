// One sample of eps f_t + v f_x + E f_v = (f_v + v f)_v / eps, crossed in first-order substeps:
// streaming and collisions are implicit, and the force is explicit.
#pragma once

#include <vector>

#include "vfpuq/matrix_free/product.hpp"
#include "vfpuq/matrix_free/streaming.hpp"

namespace vfpuq::matrix_free {

// What all the samples of a problem share.
struct Space {
  Modes modes;
  Index hermite = 0;
  double length = 2 * kPi;
  Modes field;
  // The transient part of the field is a Chebyshev series in t between each two breaks.
  Modes transient;
  Index terms = 0;
  std::vector<double> breaks;

  [[nodiscard]] Index panels() const {
    return breaks.empty() ? 0 : static_cast<Index>(breaks.size()) - 1;
  }
  [[nodiscard]] Matrix zero() const { return modes.zero(hermite); }
};

struct Sample {
  double epsilon;
  const Complex* field;      // space.field
  const Complex* transient;  // panels x terms x space.transient
};

class Equation {
 public:
  explicit Equation(const Space& space);

  void set(const Sample& sample);
  // Names the state at time t from which the next calls of `cross` start. It must stay unchanged.
  void depart(const Matrix& state, double t);
  // Goes on for a time h, within one panel, in `count` equal substeps. With an infinite h, one
  // substep solves the steady equations for the force of the state of departure.
  void cross(double h, Index count, Matrix& to);

  [[nodiscard]] bool steady() const { return space_.panels() == 0; }
  // An estimate of the largest |E| since `set`.
  [[nodiscard]] double peak() const { return peak_; }

 private:
  void set_time(double t);
  void use_field(const Matrix& field);
  // Writes E times the rows [first, first + count) of `from` to the rows of `to` from `at` on.
  void multiply(const Matrix& from, Index first, Index count, Matrix& to, Index at);

  const Space& space_;
  Sample sample_ = {};
  Product product_;
  Streaming streaming_;
  Matrix steady_field_;
  Matrix field_;
  const Matrix* departure_ = nullptr;
  Matrix first_force_;  // of the state of departure, which every crossing shares
  Matrix force_;        // of a few rows at a time, so that it stays in the cache
  double time_ = 0;
  Index panel_ = 0;
  double peak_ = 0;
};

}  // namespace vfpuq::matrix_free
