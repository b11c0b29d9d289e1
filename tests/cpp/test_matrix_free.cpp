#include <cmath>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "check.hpp"
#include "vfpuq/matrix_free/estimate.hpp"

using namespace vfpuq;
using matrix_free::Complex;
using matrix_free::Frame;
using matrix_free::Modes;
using matrix_free::Space;

namespace {

// Real functions with every wavenumber of x that is a multiple of `every`.
Matrix functions(const Modes& modes, Index rows, double seed, Index every = 1) {
  const Matrix values = scattered(modes.size(), rows, seed);
  Matrix result = modes.zero(rows);
  for (Index i = 0; i < modes.count(); ++i) {
    if (modes.along_x(i) % every != 0) continue;
    const Index n = modes.along_y(i);
    const bool mirrored = modes.along_x(i) == 0 && n < 0;
    const Index source = mirrored ? -n * (modes.top + 1) : i;
    result.row(i) = values.row(source);
    if (i > 0)
      result.row(modes.half() + i) = values.row(modes.half() + source) * (mirrored ? -1 : 1);
  }
  return result;
}

Complex coefficient(const Modes& modes, const Matrix& rows, Index row, Index m, Index n = 0) {
  if (std::abs(m) > modes.top || std::abs(n) > modes.side) return 0;
  const Index i =
      ((m < 0 ? -n : n) + modes.lines()) % modes.lines() * (modes.top + 1) + std::abs(m);
  const Complex value(rows(i, row), rows(modes.half() + i, row));
  return m < 0 ? std::conj(value) : value;
}

// The sum of term(m, n) over all wavenumbers.
template <class Term>
Complex sum_over(const Modes& modes, const Term& term) {
  Complex sum = 0;
  for (Index m = -modes.top; m <= modes.top; ++m) {
    for (Index n = -modes.side; n <= modes.side; ++n) sum += term(m, n);
  }
  return sum;
}

// Adds `weight` times the product of one component of a field with one row to a row of `to`.
void add_product(const Space& space, const Matrix& field, Index axis, const Matrix& rows, Index row,
                 double weight, Matrix& to, Index target) {
  const Modes& modes = space.modes;
  for (Index i = 0; i < modes.count(); ++i) {
    const Complex sum = sum_over(space.field, [&](Index m, Index n) {
      return coefficient(space.field, field, axis, m, n) *
             coefficient(modes, rows, row, modes.along_x(i) - m, modes.along_y(i) - n);
    });
    to(i, target) += weight * sum.real();
    to(modes.half() + i, target) += weight * sum.imag();
  }
}

Matrix unpadded(const Modes& modes, Matrix rows) {
  for (const Index first : {modes.count(), modes.half() + modes.count()}) {
    rows.middleRows(first, modes.half() - modes.count()).setZero();
  }
  return rows;
}

// The density of a wave in a uniform field, on 4 points, and the health of its solve.
struct Drifting {
  explicit Drifting(double time, double budget = 1e5) {
    constexpr Index kHermite = 30;
    const matrix_free::Solver solver({{1}, kHermite, {2 * kPi}, {0}, {0}, 0, {}},
                                     {{time}, 4, 0, Vector::Unit(2, 1)});
    std::vector<Complex> start(2 * kHermite);
    start[0] = 2;
    start[1] = 0.5;
    const matrix_free::Physics physics = {1, 1, 0, 0, 4};
    const Complex field = 0.7;
    std::vector<matrix_free::Step> plan;
    if (std::isfinite(time)) plan.push_back({time, 0});
    solver.solve({1, &physics, &field, &field, start.data(), start.data(), 0, density, &health},
                 plan, {1e-10, 1e-10, budget}, {});
  }

  double density[4] = {};
  matrix_free::Health health;
};

}  // namespace

TEST(samples_are_the_sums_of_their_series) {
  const std::pair<Index, Index> grids[] = {{1, 0}, {2, 0}, {7, 0}, {16, 0}, {46, 0}, {101, 0},
                                           {1, 1}, {1, 4}, {6, 1}, {4, 2},  {17, 6}, {5, 11}};
  for (const auto& [nx, ny] : grids) {
    const Modes modes = {nx / 2, ny / 2};
    const Index across = std::max<Index>(ny, 1);
    const Matrix rows = functions(modes, 11, 1);
    Matrix expected = Matrix::Zero(11, nx * across);
    for (Index r = 0; r < 11; ++r) {
      for (Index i = 0; i < expected.cols(); ++i) {
        const Index column = i / across;
        const double x = static_cast<double>(column) / static_cast<double>(nx);
        const double y = static_cast<double>(i % across) / static_cast<double>(across);
        expected(r, i) =
            sum_over(modes, [&](Index m, Index n) {
              const double turns = static_cast<double>(m) * x + static_cast<double>(n) * y;
              return coefficient(modes, rows, r, m, n) * std::polar(1.0, 2 * kPi * turns);
            }).real();
      }
    }
    Matrix actual(11, expected.cols());
    modes.transform(nx, ny)->sample(rows.data(), 11, actual.data(), 11);
    CHECK_AT_MOST(distance(actual, expected), 1e-13);
  }
}

TEST(products_are_convolutions_on_either_path) {
  for (const Index top : {0, 1, 7, 8, 45}) {
    for (const Index every : {1, 17}) {
      const Space space = {{top}, 6, {1}, {2 * top}, {}, 0, {}};
      const Matrix field = functions(space.field, 1, 2, every);
      const Matrix rows = functions(space.modes, 5, 3);
      Matrix actual = space.modes.zero(5);
      Matrix expected = actual;
      for (Index r = 0; r < 5; ++r) add_product(space, field, 0, rows, r, 1, expected, r);
      matrix_free::Product product(space);
      product.set(field);
      product.apply(rows, 0, 5, actual.data());
      CHECK_AT_MOST(distance(unpadded(space.modes, actual), expected), 1e-14);
    }
  }
}

TEST(the_force_on_a_plane_raises_each_velocity_by_its_own_component) {
  for (const Modes& modes : {Modes{0, 0}, Modes{0, 2}, Modes{3, 0}, Modes{8, 2}, Modes{2, 5}}) {
    const Space space = {modes, 5, {1, 3}, {2 * modes.top, modes.side}, {}, 0, {}};
    const Matrix field = functions(space.field, 2, 2);
    const matrix_free::Frames frames(space);
    Matrix state = functions(modes, space.rows(), 3);
    Matrix actual = space.zero();
    Matrix expected = actual;
    for (Index n = 1; n < 5; ++n) {
      for (Index q = 0; q < n; ++q) {
        const Index from = space.below(n - 1) + q;
        const auto root = [n](Index k) {
          return std::sqrt(static_cast<double>(k) / static_cast<double>(n));
        };
        add_product(space, field, 0, state, from, root(n - q), expected, from + n);
        add_product(space, field, 1, state, from, root(q + 1), expected, from + n + 1);
      }
    }
    matrix_free::Product product(space);
    product.set(field);
    frames.turn(Frame::kWave, 5, state);
    for (Index n = 0; n < 4; ++n) product.apply(state, n, 1, &actual(0, space.below(n + 1)));
    frames.turn(Frame::kGrid, 5, actual);
    CHECK_AT_MOST(distance(unpadded(modes, actual), expected), 1e-13);
  }
}

TEST(a_drift_along_a_wave_has_no_part_across_it) {
  // A drift along (cos, sin) has c_pq = sqrt(binomial(p + q, q)) cos^p sin^q in each degree.
  const Space space = {{1, 1}, kMostPlanarDegree, {3, 4}, {}, {}, 0, {}};
  const Index entry = 3;  // m = n = 1
  Matrix state = space.zero();
  Matrix expected = state;
  for (Index n = 0; n < space.hermite; ++n) {
    double value = std::pow(0.8, n);
    for (Index q = 0; q <= n; ++q) {
      state(entry, space.below(n) + q) = value;
      value *= 0.75 * std::sqrt(static_cast<double>(n - q) / static_cast<double>(q + 1));
    }
    expected(entry, space.below(n)) = 1;
  }
  matrix_free::Frames(space).turn(Frame::kWave, space.hermite, state);
  CHECK_AT_MOST(distance(state, expected), 1e-13);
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
  const Space space = {{1}, 2, {2 * kPi}, {1}, {0}, 0, {}};
  const Index offsets[] = {0, 1};
  const Index zero = 0;
  const double weight = 1;
  const Complex trace[] = {1, 0};
  const Complex field[] = {0, 0.5};
  Complex error[4];
  matrix_free::estimate(space, {1e-9}, 1, {3}, 0,
                        {1, offsets, &zero, &zero, &weight, trace, 2, field}, error);
  CHECK_AT_MOST(std::abs(error[1] - Complex(0, -0.375)), 1e-14);
}
