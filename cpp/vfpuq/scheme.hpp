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

// What a caller must know before it builds a scheme. Memory is in doubles, and generous.
struct Sizes {
  Index field;    // values that represent a field
  Index density;  // points at which a potential is given
  Index stages;   // times per step at which a changing field is given
  double shared_memory;
  double thread_memory;
};

Sizes sizes_of(const std::string& name, const Grid& grid, Index hermite);

// "imex", "implicit" or "spectral" (the dense stepper) (with `hermite` modes). "implicit-blocks"
// and "implicit-sparse" are the two steppers between which "implicit" chooses.
Scheme make_scheme(const std::string& name, const Grid& grid, double epsilon, Index hermite = 24);

}  // namespace vfpuq
