#include "vfpuq/tableau.hpp"

namespace vfpuq {

Tableau backward_euler() { return {1, {1}, Matrix::Ones(1, 1)}; }

Tableau sdirk4() {
  constexpr Index kStages = 5;
  constexpr double kGamma = 0.25;
  constexpr double kButcher[kStages][kStages] = {
      {},
      {1.0 / 2},
      {17.0 / 50, -1.0 / 25},
      {371.0 / 1360, -137.0 / 2720, 15.0 / 544},
      {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12},
  };
  // The slope of stage j is (Y_{j+1} - its right-hand side) / (gamma h).
  Matrix mix = Matrix::Zero(kStages, kStages);
  for (Index i = 0; i < kStages; ++i) {
    mix(i, 0) = 1;
    for (Index j = 0; j < i; ++j) {
      mix.row(i) -= kButcher[i][j] / kGamma * mix.row(j);
      mix(i, j + 1) += kButcher[i][j] / kGamma;
    }
  }
  return {kGamma, {1.0 / 4, 3.0 / 4, 11.0 / 20, 1.0 / 2, 1}, mix};
}

// With w = 1 / (1 - gamma z) and u = 1 - w, exp(z) / w = sum_n L_n(1 / gamma) u^n is the generating
// function of the Laguerre polynomials. Its first eight terms match exp(z) to order 7, and are
// A-stable for gamma in [0.1567, 0.2343]; the error is least at the low end.
Tableau single_pole7() {
  constexpr Index kStages = 8;
  constexpr double kGamma = 0.16;
  Vector weights = Vector::Zero(kStages);   // of w^1 ... w^8
  Vector power = Vector::Unit(kStages, 0);  // u^n in powers of w
  double before = 0;
  double laguerre = 1;
  for (Index n = 0; n < kStages; ++n) {
    weights += laguerre * power;
    for (Index i = kStages - 1; i > 0; --i) power[i] -= power[i - 1];
    const auto k = static_cast<double>(n);
    const double next = ((2 * k + 1 - 1 / kGamma) * laguerre - k * before) / (k + 1);
    before = laguerre;
    laguerre = next;
  }
  // Horner's rule. Weights that are multiples of 2^-44 add up to 1 exactly, which keeps the mass.
  weights = (weights * 0x1p44).array().round() * 0x1p-44;
  weights[0] = 1 - weights.tail(kStages - 1).sum();
  Matrix mix = Matrix::Identity(kStages, kStages);
  mix.col(0) = weights.reverse();
  return {kGamma, std::vector<double>(kStages, 1), mix};
}

}  // namespace vfpuq
