// f = sum_k c_k(x) He_k(v) M(v) / sqrt(k!) turns the equation into
//   eps c_k' = -sqrt(k) (D - E) c_{k-1} - sqrt(k + 1) D c_{k+1} - (k / eps) c_k,   D = d/dx.
// Column k of a state holds c_k in the basis 1, cos, sin, cos 2, sin 2, ... up to wavenumber
// K = nx / 2. A field is given in the same basis up to 2 K, so products are free of aliasing.
#pragma once

#include "vfpuq/space.hpp"

namespace vfpuq {

class FourierHermite final : public Space {
 public:
  FourierHermite(const Grid& grid, double epsilon, Index hermite);

  static Layout layout_of(const Grid& grid, Index hermite);

  void add_maxwellian(const Vector& density, Matrix& f) const override;
  void force(const Vector& field, const Matrix& f, Matrix& out) const override;
  void to_grid(const Matrix& f, double* out) const override;
  [[nodiscard]] double peak(const Vector& field) const override;
  [[nodiscard]] Tails tails(const Matrix& f) const override;
  [[nodiscard]] std::unique_ptr<Stepper> resolvent() const override;

  // The padded matrix of multiplication by E.
  [[nodiscard]] Matrix product(const Vector& field) const;

  // to += scale D from, for one column.
  void add_derivative(double* to, const double* from, double scale) const {
    const double base = scale * 2 * kPi / grid.length;
    for (Index k = 1; 2 * k < layout.rows; ++k) {
      to[2 * k - 1] += base * static_cast<double>(k) * from[2 * k];
      to[2 * k] -= base * static_cast<double>(k) * from[2 * k - 1];
    }
  }

 private:
  Matrix analysis_;  // samples of a density -> coefficients
  Matrix fourier_;   // coefficients -> x_i
  Matrix hermite_;   // coefficients -> v_j
};

std::unique_ptr<Stepper> spectral_stepper(const FourierHermite& space);

}  // namespace vfpuq
