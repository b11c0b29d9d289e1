#include "vfpuq/scheme.hpp"

#include "vfpuq/finite_differences.hpp"
#include "vfpuq/fourier_hermite.hpp"

namespace vfpuq {

Sizes sizes_of(const std::string& name, const Grid& grid, Index hermite) {
  const auto rows = static_cast<double>(grid.nx + kLanes);
  const auto nv = static_cast<double>(grid.nv);
  if (name != "spectral") {
    const double arrays = name == "imex" ? 16 : 200;  // the fill of a sparse LU dominates
    return {grid.nx, grid.nx, backward_euler().stages(), 0, arrays * rows * nv};
  }
  const Layout layout = FourierHermite::layout_of(grid, hermite);
  const auto modes = static_cast<double>(hermite);
  // A thread keeps two square blocks per Hermite mode, and all share the Fourier matrices.
  return {layout.field, layout.density, sdirk4().stages(), 12 * rows * rows + modes * nv,
          2 * modes * rows * rows};
}

Scheme make_scheme(const std::string& name, const Grid& grid, double epsilon, Index hermite) {
  constexpr Index kLargest = 1U << 24U;  // products of two sizes cannot overflow
  require(grid.nx > 0 && grid.nv > 0 && grid.nx < kLargest && grid.nv < kLargest,
          "nx and nv must be between 1 and 2^24; change them");
  require(grid.length > 0 && grid.v_max > 0 && epsilon > 0,
          "length, v_max and epsilon must be positive");
  const auto nx = static_cast<double>(grid.nx);
  if (name == "spectral") {
    require(hermite >= 2 && hermite < kLargest, "hermite must be between 2 and 2^24; change it");
    const auto space = std::make_shared<FourierHermite>(grid, epsilon, hermite);
    return {space, [space] { return spectral_stepper(*space); }, single_pole7(), sdirk4(),
            8 * nx * nx * static_cast<double>(hermite)};
  }
  const auto space = std::make_shared<FiniteDifferences>(grid, epsilon);
  const auto cells = static_cast<double>(grid.size());
  Scheme scheme = {space, {}, backward_euler(), backward_euler(), 16 * nx * cells};
  if (name == "imex") {
    scheme.stepper = [space] { return imex_stepper(*space); };
    scheme.flops = 16 * cells;
  } else if (name == "implicit") {
    scheme.stepper = [space] { return space->resolvent(); };
  } else if (name == "implicit-blocks") {
    scheme.stepper = [space] { return block_stepper(*space); };
  } else {
    require(name == "implicit-sparse", "unknown scheme; choose imex, implicit or spectral");
    scheme.stepper = [space] { return sparse_stepper(*space); };
  }
  return scheme;
}

}  // namespace vfpuq
