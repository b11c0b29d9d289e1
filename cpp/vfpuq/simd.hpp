// The choice of instruction set, made once at run time.
#pragma once

#include <string>
#include <vector>

#include "vfpuq/kernels.hpp"
#include "vfpuq/matrix_free/kernels.hpp"

namespace vfpuq {

struct SimdLevel {
  std::string name;
  const Kernels* kernels;
  const SpectralKernels* spectral;
};

// The levels that both this build and this CPU have, narrowest first.
std::vector<SimdLevel> simd_levels();

// The widest of them that the environment variable VFPUQ_SIMD allows.
const SimdLevel& simd_level();

inline const Kernels& kernels() { return *simd_level().kernels; }
inline const SpectralKernels& spectral_kernels() { return *simd_level().spectral; }

}  // namespace vfpuq
