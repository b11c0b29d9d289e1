#include <cmath>
#include <vector>

#include "arrays.hpp"
#include "check.hpp"
#include "vfpuq/matrix_free/estimate.hpp"

using namespace vfpuq;
using matrix_free::Complex;
using matrix_free::Modes;

namespace {

// Rows with every wavenumber that is a multiple of `every`.
Matrix functions(const Modes& modes, Index rows, double seed, Index every = 1) {
  const Matrix values = scattered(modes.size(), rows, seed);
  Matrix result = modes.zero(rows);
  for (Index m = 0; m < modes.count(); m += every) {
    result.row(m) = values.row(m);
    if (m > 0) result.row(modes.half() + m) = values.row(modes.half() + m);
  }
  return result;
}

Complex coefficient(const Modes& modes, const Matrix& rows, Index row, Index m) {
  if (std::abs(m) > modes.top) return 0;
  const Complex value(rows(std::abs(m), row), rows(modes.half() + std::abs(m), row));
  return m < 0 ? std::conj(value) : value;
}

// The density of a wave in a uniform field, on 4 points, and the health of its solve.
struct Drifting {
  explicit Drifting(double time, double budget = 1e5) {
    constexpr Index kHermite = 30;
    const matrix_free::Solver solver({{1}, kHermite, 2 * kPi, {0}, {0}, 0, {}},
                                     {{time}, 4, Matrix::Identity(kHermite, 1)});
    std::vector<Complex> start(2 * kHermite);
    start[0] = 2;
    start[1] = 0.5;
    const double epsilon = 1;
    const Complex field = 0.7;
    std::vector<matrix_free::Step> plan;
    if (std::isfinite(time)) plan.push_back({time, 0});
    solver.solve({1, &epsilon, &field, &field, start.data(), start.data(), 0, density, &health},
                 plan, {1e-10, 1e-10, budget}, {});
  }

  double density[4] = {};
  matrix_free::Health health;
};

}  // namespace

TEST(samples_are_the_sums_of_their_series) {
  for (const Index points : {1, 2, 7, 16, 46, 101}) {
    const Modes modes = {points / 2};
    const Matrix rows = functions(modes, 11, 1);
    std::vector<const double*> pointers;
    Matrix expected = Matrix::Zero(11, points);
    for (Index r = 0; r < 11; ++r) {
      pointers.push_back(&rows(0, r));
      for (Index i = 0; i < points; ++i) {
        for (Index m = -modes.top; m <= modes.top; ++m) {
          const double angle = 2 * kPi * static_cast<double>(m * i) / static_cast<double>(points);
          expected(r, i) += (coefficient(modes, rows, r, m) * std::polar(1.0, angle)).real();
        }
      }
    }
    Matrix actual(11, points);
    modes.transform(points)->sample(pointers.data(), 11, actual.data(), 11);
    CHECK_AT_MOST(distance(actual, expected), 1e-13);
  }
}

TEST(products_are_convolutions_on_either_path) {
  for (const Index top : {0, 1, 7, 8, 45}) {
    for (const Index every : {1, 17}) {
      const Modes modes = {top};
      const Modes field_modes = {2 * top};
      const Matrix field = functions(field_modes, 1, 2, every);
      const Matrix rows = functions(modes, 5, 3);
      Matrix actual = modes.zero(5);
      Matrix expected = modes.zero(5);
      matrix_free::Product product(modes, field_modes);
      product.set(field.data());
      const double* from[5];
      double* to[5];
      for (Index r = 0; r < 5; ++r) {
        from[r] = &rows(0, r);
        to[r] = &actual(0, r);
        for (Index m = 0; m <= top; ++m) {
          Complex sum = 0;
          for (Index p = -2 * top; p <= 2 * top; ++p) {
            sum += coefficient(field_modes, field, 0, p) * coefficient(modes, rows, r, m - p);
          }
          expected(m, r) = sum.real();
          expected(modes.half() + m, r) = sum.imag();
        }
      }
      product.apply(from, to, 5);
      for (const Index first : {modes.count(), modes.half() + modes.count()}) {
        actual.middleRows(first, modes.half() - modes.count()).setZero();
      }
      CHECK_AT_MOST(distance(actual, expected), 1e-14);
    }
  }
}

TEST(a_wave_drifts_and_spreads_as_it_should) {
  const double travelled = 2 + std::expm1(-2);
  const Drifting run(2);
  CHECK_AT_MOST(std::abs(run.density[0] - 2 - std::exp(-travelled) * std::cos(0.7 * travelled)),
                1e-10);
  CHECK_AT_MOST(std::abs(run.density[1] - 2 - std::exp(-travelled) * std::sin(0.7 * travelled)),
                1e-10);
}

TEST(the_stationary_state_keeps_only_the_mass) {
  const Drifting run(INFINITY);
  CHECK(std::isinf(run.health.reached));
  for (const double value : run.density) CHECK_AT_MOST(std::abs(value - 2), 1e-14);
}

TEST(a_run_that_is_out_of_budget_returns_no_number) {
  const Drifting run(2, 10);
  CHECK(run.health.reached < 2 && std::isnan(run.density[0]));
}

TEST(the_estimate_takes_an_implicit_step_from_the_parents_force) {
  // A mode cos x on a uniform surplus: in the diffusive limit, e = h sin(x) / (1 + h).
  const matrix_free::Space space = {{1}, 2, 2 * kPi, {1}, {0}, 0, {}};
  const Index offsets[] = {0, 1};
  const Index zero = 0;
  const double weight = 1;
  const Complex trace[] = {1, 0};
  const Complex field[] = {0, 0.5};
  Complex error[4];
  matrix_free::estimate(space, 1e-9, 1, {3}, 0,
                        {1, offsets, &zero, &zero, &weight, trace, 2, field}, error);
  CHECK_AT_MOST(std::abs(error[1] - Complex(0, -0.375)), 1e-14);
}
