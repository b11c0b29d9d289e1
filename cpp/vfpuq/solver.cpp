#include "vfpuq/solver.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

namespace vfpuq {
Solver::Solver(Scheme scheme, Problem problem)
    : scheme_(std::move(scheme)),
      problem_(std::move(problem)),
      tableau_(steady() ? scheme_.steady : scheme_.transient) {
  const Layout& layout = space().layout;
  require(dim() >= 0, "dim must not be negative");
  for (const Leg& leg : legs()) {
    require(leg.steps >= 0 && leg.steps <= std::numeric_limits<std::uint32_t>::max() &&
                (leg.steps == 0 || leg.dt > 0),
            "every leg needs between 0 and 2^32 steps of positive length");
    steps_ += leg.steps;
  }
  require(steps_ > 0, "the run needs at least one step");
  require(problem_.field.rows() == layout.field &&
              (steady() || problem_.field.cols() == steps_ * tableau_.stages() * (dim() + 1)),
          "the field must be one table, or one per stage of every step");
  require(problem_.start.rows() == layout.rows && problem_.start.cols() == layout.cols,
          "the start must have the shape of a state");
  if (problem_.potential.size() > 0) {
    require(problem_.potential.rows() == layout.density && problem_.potential.cols() == dim() + 1,
            "the potential must be empty or one table");
    problem_.potential = with_rows(problem_.potential, padded(layout.density));
  }
  problem_.field = with_rows(problem_.field, padded(layout.field));
  problem_.start = with_rows(problem_.start, layout.stride);
}

Vector Solver::affine(const double* z) const {
  Vector result(dim() + 1);
  result[0] = 1;
  std::copy_n(z, dim(), result.data() + 1);
  return result;
}

Vector Solver::start_density(const Vector& affine) const {
  if (start_density_size() == 0) return {};
  return evaluate(problem_.potential, affine).head(start_density_size()).unaryExpr([](double phi) {
    return std::exp(-phi);
  });
}

void Solver::solve(const Batch& batch, const Execution& execution, const Observer& observe) const {
  const double flops = scheme_.flops * static_cast<double>(steps_ * tableau_.stages());
  run_parallel(batch.count, flops, execution, [&](Tasks& tasks) {
    std::unique_ptr<Workspace> work = pool_.take();
    if (!work) {
      work = std::make_unique<Workspace>();
      work->stepper = scheme_.stepper();
      work->stages.assign(tableau_.stages(), space().layout.zero());
    }
    for (Index point = 0; tasks.next(point);) solve_one(batch, point, *work, tasks, observe);
    pool_.give(std::move(work));
  });
}

// The last stage overwrites Y_0, so that a one-stage method copies nothing.
void Solver::take_stage(Index stage, Workspace& work) const {
  const bool last = stage + 1 == tableau_.stages();
  Matrix& target = work.stages[last ? 0 : stage + 1];
  const auto mix = tableau_.mix.row(stage);
  if (!last || mix[0] != 1) target = mix[0] * work.stages[0];
  for (Index j = 1; j <= stage; ++j) {
    if (mix[j] != 0) target += mix[j] * work.stages[j];
  }
  work.stepper->advance(target);
}

void Solver::solve_one(const Batch& batch, Index point, Workspace& work, Tasks& tasks,
                       const Observer& observe) const {
  const Vector z = affine(batch.points + point * dim());
  const Grid& grid = space().grid;
  double* out = batch.values + point * static_cast<Index>(legs().size()) * grid.size();
  Health health;
  Matrix& f = work.stages[0];
  Index step = 0;
  const auto record = [&] {
    const Tails tails = space().tails(f);
    health.fourier = std::max(health.fourier, tails.fourier);
    health.velocity = std::max(health.velocity, tails.velocity);
    if (observe) observe(point, step, f);
  };

  std::copy_n(problem_.start.data(), f.size(), f.data());  // the C library picks its own SIMD
  if (start_density_size() > 0) space().add_maxwellian(start_density(z), f);
  record();
  double prepared = 0;
  for (const Leg& leg : legs()) {
    for (const Index end = step + leg.steps; step < end;) {
      for (Index stage = 0; stage < tableau_.stages(); ++stage) {
        if (!steady() || leg.dt != prepared) {
          const Vector values = evaluate(field(step, stage), z);
          health.field = std::max(health.field, space().peak(values));
          if (prepared == 0) {
            work.stepper->prepare(values, tableau_.gamma * leg.dt, tasks);
          } else {
            work.stepper->update(values, tableau_.gamma * leg.dt, tasks);
          }
          prepared = leg.dt;
        }
        take_stage(stage, work);
      }
      ++step;
      record();
      tasks.check();
    }
    space().to_grid(f, out);
    const double edge = edge_share(out, grid.nx, grid.nv) / grid.dv();
    if (std::isnan(edge) || edge > health.edge) health.edge = edge;
    out += grid.size();
  }
  batch.health[point] = health;
}

}  // namespace vfpuq
