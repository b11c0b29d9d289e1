#include "vfpuq/matrix_free/solver.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "vfpuq/matrix_free/stationary.hpp"

namespace vfpuq::matrix_free {
namespace {

constexpr double kFlopsPerEntry = 3000;  // of a typical run: 100 substeps of 30 each

bool rises(const std::vector<double>& values) {
  return std::adjacent_find(values.begin(), values.end(),
                            [](double a, double b) { return !(a < b); }) == values.end();
}

// Two wavenumbers and two Hermite modes, because a symmetric solution skips every other one.
void watch_tails(const Modes& modes, const Matrix& state, Health& health) {
  const auto largest = [&](const auto& rows) {  // as amplitudes: a wave is twice its coefficient
    const double waves = rows.bottomRows(rows.rows() - 1).cwiseAbs().maxCoeff();
    return std::max(rows.row(0).cwiseAbs().maxCoeff(), 2 * waves);
  };
  const double whole = largest(state);
  const Index last = std::min<Index>(2, modes.top);
  for (Index part = 0; last > 0 && whole > 0 && part < 2; ++part) {
    const auto tail = state.middleRows(part * modes.half() + modes.count() - last, last);
    health.fourier = std::max(health.fourier, 2 * tail.cwiseAbs().maxCoeff() / whole);
  }
  const double rounding = 1e-15 * whole;
  health.hermite = std::max({health.hermite, largest(state.rightCols(2)), rounding});
}

// Adds a step's share to the mean over each window, for a state that is linear within the step.
void add_to_means(const Modes& modes, const Windows& windows, double begin, double end,
                  const Matrix& before, const Matrix& after, Complex* trace) {
  for (Index w = 0; w < windows.count(); ++w, trace += windows.depth * modes.count()) {
    const double from = std::max(begin, windows.edges[w]);
    const double to = std::min(end, windows.edges[w + 1]);
    if (to <= from) continue;
    const double share = (to - from) / (windows.edges[w + 1] - windows.edges[w]);
    const double middle = ((from + to) / 2 - begin) / (end - begin);
    modes.add(before, windows.depth, trace, share * (1 - middle));
    modes.add(after, windows.depth, trace, share * middle);
  }
}

}  // namespace

Solver::Workspace::Workspace(const Space& space, const Outputs& outputs)
    : equation(space),
      extrapolation(space, equation),
      transform(space.modes.transform(outputs.points)),
      state(space.zero()),
      columns(space.modes.zero(outputs.readout.cols())) {}

Solver::Solver(Space space, Outputs outputs)
    : space_(std::move(space)), outputs_(std::move(outputs)) {
  require(space_.hermite >= 2 && space_.length > 0, "hermite and length are too small");
  require(0 <= space_.transient.top && space_.transient.top <= space_.field.top &&
              space_.field.top <= 2 * space_.modes.top,
          "the transient's modes must be among the field's, and those end at twice the solution's");
  require(space_.breaks.size() != 1 && rises(space_.breaks), "breaks must rise");
  require(!outputs_.times.empty() && outputs_.times[0] >= 0 && rises(outputs_.times),
          "times must rise from 0 or later");
  require(outputs_.points >= std::max<Index>(1, 2 * space_.modes.top),
          "the output needs two points per wavenumber");
  require(outputs_.readout.rows() == space_.hermite, "readout needs a weight per Hermite mode");
}

double Solver::memory(Index top, Index hermite, bool stationary) {
  // Besides the crossings: the state, the next one, a force and the pivots. The FFTs take as much
  // as 64 rows.
  const Index states = kHighestOrder + 4 + (stationary ? kMostDirections : 0);
  return static_cast<double>(Modes{top}.size()) * static_cast<double>(states * hermite + 64);
}

void Solver::solve(const Batch& batch, const std::vector<Step>& plan, const Control& control,
                   const Windows& windows, const Execution& execution) const {
  double reached = 0;
  for (const Step& step : plan) {
    require(reached < step.end && std::isfinite(step.end) && step.order >= 0 && step.order != 1 &&
                step.order <= kHighestOrder,
            "steps must rise, and have an order of 0 or between 2 and 7");
    reached = step.end;
  }
  require(rises(windows.edges) && windows.edges.size() != 1 && windows.depth <= space_.hermite &&
              batch.extra_rows <= space_.hermite,
          "windows must rise, and neither they nor the start may have more rows than a state");
  const double flops = kFlopsPerEntry * static_cast<double>(space_.modes.size() * space_.hermite);
  run_parallel(batch.count, flops, execution, [&](Tasks& tasks) {
    std::unique_ptr<Workspace> work = pool_.take();
    if (!work) work = std::make_unique<Workspace>(space_, outputs_);
    for (Index sample = 0; tasks.next(sample);) {
      solve_one(batch, sample, plan, control, windows, *work, tasks);
    }
    pool_.give(std::move(work));
  });
}

void Solver::write(const Matrix& state, Workspace& work, double* out) const {
  multiply(work.columns, state, outputs_.readout);
  std::vector<const double*> rows(work.columns.cols());
  for (Index c = 0; c < work.columns.cols(); ++c) rows[c] = &work.columns(0, c);
  work.transform->sample(rows.data(), work.columns.cols(), out, work.columns.cols());
}

void Solver::solve_one(const Batch& batch, Index sample, const std::vector<Step>& plan,
                       const Control& control, const Windows& windows, Workspace& work,
                       Tasks& tasks) const {
  const Modes& modes = space_.modes;
  const Index transient_size = space_.panels() * space_.terms * space_.transient.count();
  work.equation.set({batch.epsilon[sample], batch.fields + sample * space_.field.count(),
                     batch.transients + sample * transient_size});
  Matrix& state = work.state;
  state.setZero();
  modes.add(batch.start, space_.hermite, state);
  modes.add(batch.extras + sample * batch.extra_rows * modes.count(), batch.extra_rows, state);

  const Index output_size = outputs_.points * outputs_.readout.cols();
  const auto outputs = static_cast<Index>(outputs_.times.size());
  double* const values = batch.values + sample * outputs * output_size;
  const Index trace_size = windows.count() * windows.depth * modes.count();
  Complex* const trace = batch.traces + sample * trace_size;
  std::fill_n(trace, trace_size, 0.0);
  Health health;
  Index written = 0;
  const auto arrive = [&](double t, const Matrix& now) {
    health.reached = t;
    watch_tails(modes, now, health);
    if (written < outputs && t == outputs_.times[written]) {
      double* const out = values + output_size * written++;
      write(now, work, out);
      const double edge = edge_share(out, outputs_.points, outputs_.readout.cols());
      if (std::isnan(edge) || edge > health.edge) health.edge = edge;
    }
  };

  if (std::isinf(outputs_.times[0])) {
    const Settled settled = settle(work.equation, modes, state, control.budget, tasks);
    arrive(settled.converged ? outputs_.times[0] : 0, state);
    health.doubt = settled.doubt;
    health.substeps = settled.substeps;
  } else {
    arrive(0, state);
    work.extrapolation.run(
        state, plan, control, tasks,
        [&](double begin, const Step& step, const Matrix& before, const Matrix& after) {
          arrive(step.end, after);
          if (batch.taken != nullptr) batch.taken[sample].push_back(step);
          if (windows.edges.empty()) return;
          add_to_means(modes, windows, begin, step.end, before, after, trace);
        });
    health.substeps = work.extrapolation.substeps();
  }
  if (windows.edges.empty()) modes.add(state, windows.depth, trace);
  std::fill(values + written * output_size, values + outputs * output_size, std::nan(""));
  health.field = work.equation.peak();
  batch.health[sample] = health;
}

}  // namespace vfpuq::matrix_free
