// A scheme is a space, a stepper in it and a method in time.
#pragma once

#include <functional>
#include <string>

#include "vfpuq/space.hpp"
#include "vfpuq/tableau.hpp"

namespace vfpuq {

struct Scheme {
  std::shared_ptr<const Space> space;
  std::function<std::unique_ptr<Stepper>()> stepper;
  Tableau steady;     // for fields that do not depend on time
  Tableau transient;  // for those that do
  double flops;       // roughly, per stage
};

// "imex", "implicit" or "spectral" (with `hermite` modes). "implicit-blocks" and "implicit-sparse"
// are the two steppers between which "implicit" chooses.
Scheme make_scheme(const std::string& name, const Grid& grid, double epsilon, Index hermite = 24);

}  // namespace vfpuq
