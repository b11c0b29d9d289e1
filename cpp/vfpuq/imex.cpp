// (I - h/eps^2 P) f' = f - h/eps A f: one tridiagonal solve in v per x, vectorised across x.
// It is stable up to h = eps dx / v_max.
#include "vfpuq/finite_differences.hpp"

namespace vfpuq {
namespace {

class Imex final : public Stepper {
 public:
  explicit Imex(const FiniteDifferences& space)
      : rates_(space), pivots_(padded(space.grid.nx), space.grid.nv) {}

  void prepare(const Vector& field, double h, Tasks& /*tasks*/) override {
    rates_.update(field, h);
    kernels().factor(matrix(), pivots_.data());
  }

  void advance(Matrix& f) const override {
    kernels().imex_step(matrix(), pivots_.data(), rates_.courant.data(), {f.data(), f.rows()});
  }

 private:
  [[nodiscard]] Tridiagonal matrix() const {
    const Grid& grid = rates_.space.grid;
    return {grid.nx,
            pivots_.rows(),
            grid.nv,
            rates_.rise_v.data(),
            rates_.fall_v.data(),
            rates_.rise_x.data(),
            rates_.fall_x.data()};
  }

  Rates rates_;
  Matrix pivots_;
};

}  // namespace

std::unique_ptr<Stepper> imex_stepper(const FiniteDifferences& space) {
  return std::make_unique<Imex>(space);
}

}  // namespace vfpuq
