#include "bindings/common.hpp"

PYBIND11_MODULE(_core, module) {
  module.def("simd_level", [] { return vfpuq::simd_level().name; });
  module.def("simd_levels", [] {
    std::vector<std::string> names;
    for (const auto& level : vfpuq::simd_levels()) names.push_back(level.name);
    return names;
  });
  vfpuq::bindings::bind_solver(module);
  vfpuq::bindings::bind_residual(module);
  vfpuq::bindings::bind_matrix_free(module);
}
