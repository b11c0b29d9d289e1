// How badly an interpolant fails the equation at a new point z, without solving there.
//
// With B = L(E) - L(0), the interpolant I[f] of solutions leaves the residual
//   S = I[B f] - B(z) I[f],
// and its error e = f - I[f] obeys e' = L(z) e - S. A solve therefore leaves a trace, f and B f,
// and I is a weighted sum of traces.
#pragma once

#include "vfpuq/solver.hpp"

namespace vfpuq {

enum class Norm : unsigned char { kL2, kV };

// |f|^2 = dx dv sum f^2; the V norm adds the same of the forward difference in x.
double grid_norm(const Grid& grid, const double* values, Norm norm);

// Candidate c interpolates with weights[k] on trace rows[k], for offsets[c] <= k < offsets[c + 1].
struct Candidates {
  Index count;
  const double* points;
  const Index* offsets;
  const Index* rows;
  const double* weights;
  const double* traces;  // row-major
  Index trace_count;
};

class Residual {
 public:
  // The paper's indicator: S at the final time. It has one window.
  explicit Residual(const Solver& solver);
  // An estimate of e itself at the end of each window: one backward-Euler step of the error
  // equation per window, with S averaged over it and L frozen at z = `centre`. Window w ends after
  // ends[w] steps.
  Residual(const Solver& solver, const std::vector<Index>& ends, const double* centre,
           const Execution& execution = {});

  [[nodiscard]] const Solver& solver() const { return solver_; }
  [[nodiscard]] Index windows() const { return static_cast<Index>(windows_.size()); }
  [[nodiscard]] Index trace_size() const { return offset(windows()); }

  // Solves, and also writes count x trace_size() values to `traces`.
  void solve(const Batch& batch, double* traces, const Execution& execution = {}) const;
  // Writes count x windows x nx x nv values.
  void values(const Candidates& candidates, double* out, const Execution& execution = {}) const;
  // Writes count values: the root of the sum over windows of shares[w] times the squared norm.
  void norms(const Candidates& candidates, Norm norm, const double* shares, double* out,
             const Execution& execution = {}) const;

 private:
  struct Window {
    Index begin;
    Index end;
    double duration;
    Matrix field;                        // a table, averaged over the window
    std::unique_ptr<Stepper> resolvent;  // null for the paper's indicator
  };
  using Sink = std::function<void(Index candidate, Index window, const Matrix&, Vector& scratch)>;

  // A trace is the start density, then the mean of f and B of that mean for each window.
  [[nodiscard]] Index offset(Index window) const {
    return density_size_ + 2 * window * solver_.space().layout.size();
  }
  void for_each(const Candidates& candidates, const Execution& execution, const Sink& sink) const;

  const Solver& solver_;
  std::vector<Window> windows_;
  Index density_size_ = 0;
  double end_share_ = 1;  // the weight of a step's end, against its start, in the mean of f
};

}  // namespace vfpuq
