// The paper's discretisation. Transport A is first-order upwind, and
//   (P f)_j = F_{j+1/2} - F_{j-1/2},   F_{j+1/2} = (f_{j+1} / r - f_j r) / dv^2,
//   r = exp(-dv (v_{j+1/2} - eps E) / 2),
// with no flux at either end, so L = P / eps^2 - A / eps. States and fields are values on the grid.
#pragma once

#include "vfpuq/space.hpp"

namespace vfpuq {

class FiniteDifferences final : public Space {
 public:
  FiniteDifferences(const Grid& grid, double epsilon);

  void add_maxwellian(const Vector& density, Matrix& f) const override;
  void force(const Vector& field, const Matrix& f, Matrix& out) const override;
  void to_grid(const Matrix& f, double* out) const override;
  [[nodiscard]] double peak(const Vector& field) const override;
  [[nodiscard]] Tails tails(const Matrix& f) const override;
  [[nodiscard]] std::unique_ptr<Stepper> resolvent() const override;

 private:
  friend struct Rates;
  Vector maxwellian_;
  Vector rise_;  // r / (eps dv)^2 at E = 0, per face; the last is zero
  Vector fall_;  // the same with 1 / r
};

// The entries of h L, as the shares of a cell that leave it in one step.
struct Rates {
  explicit Rates(const FiniteDifferences& space);
  void update(const Vector& field, double h);

  const FiniteDifferences& space;
  Vector courant;  // h v_j / (eps dx)
  Vector rise_v;   // from (i, j) to (i, j + 1): rise_v[j] rise_x[i]
  Vector rise_x;
  Vector fall_v;  // from (i, j + 1) to (i, j): fall_v[j] fall_x[i]
  Vector fall_x;

  // The cell that receives from cell i of column j.
  [[nodiscard]] Index downwind(Index i, Index j) const {
    return (i + (courant[j] > 0 ? 1 : space.grid.nx - 1)) % space.grid.nx;
  }
};

// (I - h/eps^2 P) f' = f - h/eps A f
std::unique_ptr<Stepper> imex_stepper(const FiniteDifferences& space);
// (I + h/eps A - h/eps^2 P) f' = f, by sparse LU and by elimination of dense blocks along v.
std::unique_ptr<Stepper> sparse_stepper(const FiniteDifferences& space);
std::unique_ptr<Stepper> block_stepper(const FiniteDifferences& space);

}  // namespace vfpuq
