#include "vfpuq/simd.hpp"

#include <cstdlib>
#include <stdexcept>

namespace vfpuq {
namespace {

SimdLevel choose() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): it is read once, and nothing here sets the environment
  const char* const setting = std::getenv("VFPUQ_SIMD");
  const std::string cap = setting != nullptr && *setting != 0 ? setting : "avx512";
  if (cap != "baseline" && cap != "avx2" && cap != "avx512") {
    throw std::invalid_argument("unknown VFPUQ_SIMD '" + cap +
                                "'; set it to baseline, avx2 or avx512, or unset it");
  }
  const std::vector<SimdLevel> levels = simd_levels();
  for (const SimdLevel& level : levels) {
    if (level.name == cap) return level;
  }
  return levels.back();
}

}  // namespace

std::vector<SimdLevel> simd_levels() {
  std::vector<SimdLevel> levels = {{"baseline", &baseline_kernels, &baseline_spectral}};
#ifdef VFPUQ_X86
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    levels.push_back({"avx2", &avx2_kernels, &avx2_spectral});
    if (__builtin_cpu_supports("avx512f"))
      levels.push_back({"avx512", &avx512_kernels, &avx512_spectral});
  }
#endif
  return levels;
}

const SimdLevel& simd_level() {
  static const SimdLevel level = choose();
  return level;
}

}  // namespace vfpuq
