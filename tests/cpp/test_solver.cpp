// The methods in time, whole runs, and the residual.
#include <complex>

#include "arrays.hpp"
#include "check.hpp"
#include "vfpuq/residual.hpp"

namespace vfpuq {
namespace {

using Complex = std::complex<double>;

constexpr const char* kSchemes[] = {"imex", "implicit", "implicit-sparse", "spectral"};
constexpr Grid kGrid = {9, 31, 5, 8};
constexpr Index kDim = 2;

// One step of y' = rate(t) y, from y = 1.
template <class Rate>
Complex growth(const Tableau& tableau, double t, double h, const Rate& rate) {
  std::vector<Complex> stages = {1};
  for (Index i = 0; i < tableau.stages(); ++i) {
    Complex sum = 0;
    for (Index j = 0; j <= i; ++j) sum += tableau.mix(i, j) * stages[j];
    stages.push_back(sum / (1.0 - tableau.gamma * h * rate(t + tableau.nodes[i] * h)));
  }
  return stages.back();
}

// Of y' = (i - 1 + slope t) y on [0, 2], between `steps` steps and twice as many.
double order(const Tableau& tableau, double slope, int steps) {
  const auto error = [&](int count) {
    const double h = 2.0 / count;
    Complex y = 1;
    for (int n = 0; n < count; ++n) {
      y *= growth(tableau, n * h, h, [&](double t) { return Complex(slope * t - 1, 1); });
    }
    return std::abs(y - std::exp(Complex(2 * slope - 2, 2)));
  };
  return std::log2(error(steps) / error(2 * steps));
}

// Starts from each point's exp(-phi) M, in an unrelated field.
Problem problem_for(const Scheme& scheme, bool steady, const std::vector<Leg>& legs) {
  const Layout& layout = scheme.space->layout;
  Index levels = 0;
  for (const Leg& leg : legs) levels += leg.steps * scheme.transient.stages();
  return {kDim, legs, 0.2 * scattered(layout.field, (steady ? 1 : levels) * (kDim + 1)),
          Matrix::Zero(layout.rows, layout.cols), 0.2 * scattered(layout.density, kDim + 1, 1)};
}

Solver solver_for(const char* name, bool steady) {
  const Scheme scheme = make_scheme(name, kGrid, 0.5, 8);
  return {scheme, problem_for(scheme, steady, {{0, 0}, {2, 0.01}, {4, 0.02}})};
}

// The arrays of a batch. `values` has one column per point and leg.
struct Run {
  Run(const Solver& solver, const Matrix& points)
      : values(solver.space().grid.size(),
               points.cols() * static_cast<Index>(solver.legs().size())),
        health(points.cols()),
        batch{points.cols(), points.data(), values.data(), health.data()} {}

  Matrix values;
  std::vector<Health> health;
  Batch batch;
};

Matrix solved(const Solver& solver, const Matrix& points, const Execution& execution = {}) {
  const Run run(solver, points);
  solver.solve(run.batch, execution);
  return run.values;
}

}  // namespace

TEST(tableaux_have_their_order) {
  CHECK_AT_MOST(std::abs(order(backward_euler(), 0.5, 64) - 1), 0.1);
  CHECK_AT_MOST(std::abs(order(sdirk4(), 0.5, 32) - 4), 0.1);
  CHECK_AT_MOST(6.8, order(single_pole7(), 0, 4));
}

// The only pole is in the right half-plane, so the imaginary axis bounds the left one.
TEST(tableaux_are_l_stable) {
  for (const Tableau& tableau : {backward_euler(), sdirk4(), single_pole7()}) {
    const auto size = [&](Complex z) {
      return std::abs(growth(tableau, 0, 1, [&](double /*t*/) { return z; }));
    };
    CHECK(tableau.gamma > 0);
    for (int k = -300; k <= 400; ++k) CHECK_AT_MOST(size({0, std::pow(10, k / 100.0)}), 1 + 1e-13);
    CHECK_AT_MOST(size(-1e12), 1e-10);
  }
}

TEST(runs_keep_their_mass) {
  const Matrix point = scattered(kDim, 1);
  for (const char* name : kSchemes) {
    for (const bool steady : {true, false}) {
      const Matrix f = solved(solver_for(name, steady), point);
      CHECK(distance(f.col(2), f.col(0)) > 1e-3);
      // The grid's sum of a Hermite series misses the part beyond v_max.
      const double bound = name == std::string("spectral") ? 1e-12 : 1e-14;
      CHECK_AT_MOST(std::abs(f.col(2).sum() / f.col(0).sum() - 1), bound);
    }
  }
}

TEST(the_spectral_equilibrium_stays_put) {
  for (const double epsilon : {1.0, 1e-2, 1e-6}) {
    const Scheme scheme = make_scheme("spectral", {24, 8}, epsilon, 6);
    const Layout& layout = scheme.space->layout;
    Problem problem = {0,
                       {{0, 0}, {4, 2.5}},
                       Matrix::Zero(layout.field, 1),
                       Matrix::Zero(layout.rows, layout.cols),
                       Matrix(layout.density, 1)};
    problem.field(2) = 1;  // sin x
    for (Index i = 0; i < layout.density; ++i) {
      problem.potential(i) =
          std::cos(2 * kPi * static_cast<double>(i) / static_cast<double>(layout.density));
    }
    const Matrix f = solved({scheme, problem}, Matrix(0, 1));
    CHECK_AT_MOST(distance(f.col(1), f.col(0)), 1e-11);
  }
}

TEST(a_point_depends_on_neither_its_batch_nor_the_threads) {
  const Matrix points = scattered(kDim, 7);
  for (const char* name : kSchemes) {
    Scheme scheme = make_scheme(name, kGrid, 0.5, 8);
    scheme.flops = 1e9;  // so that even this little work is shared
    const Solver solver(scheme, problem_for(scheme, false, {{3, 0.01}}));
    const Matrix alone = solved(solver, points);
    CHECK(alone == solved(solver, points, {3, {}}));
    CHECK(alone.col(4) == solved(solver, points.col(4)));
  }
}

TEST(a_poll_stops_a_long_solve_and_leaves_the_solver_sound) {
  const Matrix points = scattered(kDim, 2);
  const Execution stop = {2, [] { throw std::range_error("stop"); }};
  for (const char* name : kSchemes) {
    const Scheme scheme = make_scheme(name, kGrid, 0.5, 8);
    const Solver endless(scheme, problem_for(scheme, true, {{2'000'000'000, 0.01}}));
    CHECK(thrown<std::range_error>([&] { solved(endless, points, stop); }) == "stop");

    const Solver solver = solver_for(name, true);
    const Matrix before = solved(solver, points);
    const auto fail = [](Index /*point*/, Index step, const Matrix& /*f*/) {
      if (step == 3) throw std::range_error("stop");
    };
    const Run run(solver, points);
    CHECK(thrown<std::range_error>([&] { solver.solve(run.batch, {}, fail); }) == "stop");
    CHECK(before == solved(solver, points));
  }
}

TEST(overflow_shows_in_the_health) {
  const Matrix points = Matrix::Constant(kDim, 1, 1e300);
  for (const char* name : kSchemes) {
    const Solver solver = solver_for(name, true);
    const Run run(solver, points);
    solver.solve(run.batch);
    CHECK(std::isnan(run.health[0].edge));
  }
}

TEST(the_residual_vanishes_only_at_nodes) {
  const Matrix points = scattered(kDim, 2);
  const Matrix node = points.col(0);
  const Index offsets[] = {0, 1, 2};
  const Index rows[] = {0, 0};
  const double ones[] = {1, 1};
  for (const char* name : kSchemes) {
    for (const bool steady : {true, false}) {
      const Solver solver = solver_for(name, steady);
      const auto check = [&](const Residual& residual) {
        const Run run(solver, node);
        Vector trace(residual.trace_size());
        residual.solve(run.batch, trace.data());
        CHECK(run.values == solved(solver, node));
        const Candidates candidates = {2, points.data(), offsets, rows, ones, trace.data(), 1};
        double norms[2];
        residual.norms(candidates, Norm::kL2, ones, norms);
        CHECK_AT_MOST(norms[0], 1e-14);
        CHECK(norms[1] > 1e-3);
        Matrix values(kGrid.size() * residual.windows(), 2);
        residual.values(candidates, values.data());
        const double expected = values.col(1).norm() * std::sqrt(kGrid.dx() * kGrid.dv());
        CHECK_AT_MOST(std::abs(norms[1] / expected - 1), 1e-14);
      };
      check(Residual(solver));
      check(Residual(solver, {2, 6}, node.data()));
    }
  }
}

TEST(grid_norms_hold_at_any_scale) {
  const Grid grid = {2, 1, 1, 1};  // dx = 1/2, dv = 2
  for (const double scale : {1.0, 1e-200, 1e200}) {
    const double values[] = {3 * scale, 4 * scale};
    CHECK_AT_MOST(std::abs(grid_norm(grid, values, Norm::kL2) / scale - 5), 1e-14);
    CHECK_AT_MOST(std::abs(grid_norm(grid, values, Norm::kV) / scale - std::sqrt(33)), 1e-14);
  }
}

TEST(bad_arguments_are_named) {
  const auto blames = [](const char* name, const auto& body) {
    return thrown<std::invalid_argument>(body).find(name) != std::string::npos;
  };
  CHECK(blames("scheme", [] { make_scheme("euler", kGrid, 1); }));
  CHECK(blames("nx", [] { make_scheme("imex", {0, 4}, 1); }));
  CHECK(blames("epsilon", [] { make_scheme("imex", kGrid, 0); }));
  CHECK(blames("hermite", [] { make_scheme("spectral", kGrid, 1, 1); }));

  const Scheme scheme = make_scheme("imex", kGrid, 1);
  const auto with = [&](Matrix Problem::* table) {
    return [&, table] {
      Problem problem = problem_for(scheme, true, {{1, 0.01}});
      problem.*table = Matrix::Zero(2, 2);
      const Solver solver(scheme, problem);
    };
  };
  CHECK(blames("field", with(&Problem::field)));
  CHECK(blames("start", with(&Problem::start)));
  CHECK(blames("potential", with(&Problem::potential)));
  CHECK(blames("step", [&] { const Solver solver(scheme, problem_for(scheme, true, {})); }));

  const Solver solver = solver_for("imex", true);
  const double centre[kDim] = {};
  CHECK(blames("windows", [&] { const Residual residual(solver, {3, 7}, centre); }));
  const Index offsets[] = {0, 1};
  const Index rows[] = {1};
  const Candidates stray = {1, centre, offsets, rows, centre, centre, 1};
  CHECK(blames("rows", [&] { Residual(solver).values(stray, nullptr); }));
}

}  // namespace vfpuq
