// Runs a scheme from t = 0 for a batch of parameter points z.
#pragma once

#include "vfpuq/scheme.hpp"

namespace vfpuq {

// `steps` steps of length `dt`, after which the solution is written out.
struct Leg {
  Index steps;
  double dt;
};

// Tables hold affine functions of z: column 0 plus z_j times column j.
struct Problem {
  Index dim = 0;
  std::vector<Leg> legs;
  // layout.field rows. One table for a steady field, or one per stage of every step, side by side.
  Matrix field;
  // layout.rows x layout.cols
  Matrix start;
  // Empty, or a table of layout.density rows: the run then starts from start + exp(-phi) M.
  Matrix potential;
};

// The largest values that a solve met, from which a caller can judge its resolution.
struct Health {
  double field = 0;  // |E|
  // The share of |f| per unit velocity in the outermost cells; NaN if f is not finite.
  double edge = 0;
  // As in Tails.
  double fourier = 0;
  double velocity = 0;
};

// Row-major arrays with one entry per point.
struct Batch {
  Index count;
  const double* points;  // count x dim
  double* values;        // count x legs x nx x nv
  Health* health;
};

// The value of a padded table at `affine` = (1, z).
template <class Table>
Vector evaluate(const Table& table, const Vector& affine) {
  Vector value(table.rows());
  multiply(value, table, affine);
  return value;
}

class Solver {
 public:
  // Sees the state of each point after 0, 1, 2, ... steps, on the thread that solves it.
  using Observer = std::function<void(Index point, Index step, const Matrix& f)>;

  Solver(Scheme scheme, Problem problem);

  // The result for a point depends on neither the batch nor the number of threads.
  void solve(const Batch& batch, const Execution& execution = {},
             const Observer& observe = {}) const;

  [[nodiscard]] const Space& space() const { return *scheme_.space; }
  [[nodiscard]] Index dim() const { return problem_.dim; }
  [[nodiscard]] const std::vector<Leg>& legs() const { return problem_.legs; }
  [[nodiscard]] Index steps() const { return steps_; }
  [[nodiscard]] bool steady() const { return problem_.field.cols() == dim() + 1; }
  [[nodiscard]] const Tableau& tableau() const { return tableau_; }

  // (1, z)
  [[nodiscard]] Vector affine(const double* z) const;
  // The table of the field at a stage of a step.
  [[nodiscard]] auto field(Index step, Index stage) const {
    const Index level = steady() ? 0 : step * tableau_.stages() + stage;
    return problem_.field.middleCols(level * (dim() + 1), dim() + 1);
  }
  // exp(-phi), which is empty if the start does not depend on z.
  [[nodiscard]] Vector start_density(const Vector& affine) const;
  [[nodiscard]] Index start_density_size() const {
    return problem_.potential.size() > 0 ? space().layout.density : 0;
  }

 private:
  struct Workspace {
    std::unique_ptr<Stepper> stepper;
    std::vector<Matrix> stages;  // the first is the solution
  };

  void solve_one(const Batch& batch, Index point, Workspace& work, Tasks& tasks,
                 const Observer& observe) const;
  void take_stage(Index stage, Workspace& work) const;

  Scheme scheme_;
  Problem problem_;
  Tableau tableau_;
  Index steps_ = 0;
  mutable Pool<Workspace> pool_;
};

}  // namespace vfpuq
