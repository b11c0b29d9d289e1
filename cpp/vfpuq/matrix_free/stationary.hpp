// The stationary state with a given mass. Let K c solve the steady equations of streaming and
// collisions for the force of c, with no mass. The state is the fixed point c = mass + K c, and K
// is compact, so GMRES on I - K converges in a number of steps that does not grow with the grid.
// With a self-field K is quadratic, and each cycle of GMRES is a step of Newton's method.
#pragma once

#include "vfpuq/matrix_free/equation.hpp"
#include "vfpuq/parallel.hpp"

namespace vfpuq::matrix_free {

// Strong fields need about |E| length / 2 directions before the residual falls at all.
constexpr Index kMostDirections = 400;

struct Settled {
  bool converged;
  // The relative distance between the results from two first guesses. Deep wells exchange mass so
  // slowly that its split among them barely shows in the residual.
  double doubt;
  double substeps;
};

// Replaces `state` by the sample's stationary state of the same mass, in about `budget` substeps at
// most.
Settled settle(const Space& space, const Sample& sample, Equation& equation, Matrix& state,
               double budget, Tasks& tasks);

}  // namespace vfpuq::matrix_free
