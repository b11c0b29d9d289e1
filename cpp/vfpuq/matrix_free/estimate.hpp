// How badly an interpolant fails at a candidate node nu, without solving there.
//
// The operator is L(z) = L(0) + sum_j z_j B_j, with B_j the force of mode j. So the residual at the
// node needs only the surpluses alpha of the candidate's parents:
//   S = -sum_j w_j B_j alpha_{nu - e_j},
// where w_j is a property of the nodes. The error obeys e' = L e - S. It is estimated by one
// backward-Euler step per window, with streaming and collisions standing in for L. Of a
// self-field, that keeps only the screening by the mean density.
#pragma once

#include <vector>

#include "vfpuq/matrix_free/solver.hpp"

namespace vfpuq::matrix_free {

// Candidate c has the parents offsets[c] <= k < offsets[c + 1].
struct Parents {
  Index count = 0;
  const Index* offsets = nullptr;
  const Index* rows = nullptr;   // in `traces`
  const Index* modes = nullptr;  // in `fields`
  const double* weights = nullptr;
  const Complex* traces = nullptr;  // as Solver writes them, `trace_stride` apart
  Index trace_stride = 0;
  const Complex* fields = nullptr;  // per mode, one field of `dims` rows per window
  const Complex* starts = nullptr;  // per candidate, the error in the starting density; or null
};

// With no `durations`, writes the degrees up to `depth` of the force F of S for each candidate.
// Else it writes those of e at the end of each window from `first_window` on. Both are in the
// grid's frame.
void estimate(const Space& space, const Medium& medium, Index depth,
              const std::vector<double>& durations, Index first_window, const Parents& parents,
              Complex* out, const Execution& execution = {});

}  // namespace vfpuq::matrix_free
