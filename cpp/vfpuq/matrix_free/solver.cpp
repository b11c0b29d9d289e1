#include "vfpuq/matrix_free/solver.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "vfpuq/matrix_free/stationary.hpp"

namespace vfpuq::matrix_free {
namespace {

constexpr double kFlopsPerEntry = 3000;  // of a typical run: 100 substeps of 30 each
constexpr Index kLeastShared = 4000;     // entries of a state; with fewer, a crew mostly waits
// Entries of a state whose work space is kept for the next call. With more, making it anew costs
// nothing beside a solve, and a solver that is idle would hold hundreds of megabytes.
constexpr Index kMostKept = 1000000;

bool rises(const std::vector<double>& values) {
  return std::adjacent_find(values.begin(), values.end(),
                            [](double a, double b) { return !(a < b); }) == values.end();
}

// Two wavenumbers and two degrees, because a symmetric solution skips every other one.
void watch_tails(const Space& space, const Medium& medium, const Matrix& state, Health& health) {
  const Modes& modes = space.modes;
  const Index tail = space.below(std::min(space.hermite - 2, medium.undamped(space.hermite)));
  Vector largest = Vector::Zero(state.rows());  // in the rows so far
  const auto amplitude = [&] {                  // a wave is twice its coefficient
    return std::max(largest[0], 2 * largest.tail(largest.size() - 1).maxCoeff());
  };
  for (Index row = state.cols() - 1; row >= 0; --row) {
    largest = largest.cwiseMax(state.col(row).cwiseAbs());
    if (row == tail) health.hermite = std::max(health.hermite, amplitude());
  }
  const double whole = amplitude();
  health.hermite = std::max(health.hermite, 1e-15 * whole);  // its rounding
  const auto in_tail = [](Index number, Index top) { return number > std::max<Index>(0, top - 2); };
  for (Index first = 0; whole > 0 && first < modes.count(); first += modes.top + 1) {
    const bool line_in_tail = in_tail(std::abs(modes.along_y(first)), modes.side);
    for (Index m = modes.top; m >= 0 && (line_in_tail || in_tail(m, modes.top)); --m) {
      const double size = std::max(largest[first + m], largest[modes.half() + first + m]);
      health.fourier = std::max(health.fourier, 2 * size / whole);
    }
  }
}

// Adds a step's share to the mean over each window, for a state that is linear within the step.
void add_to_means(const Space& space, const Windows& windows, double begin, double end,
                  const Matrix& before, const Matrix& after, Complex* trace) {
  const Index rows = space.below(windows.depth);
  for (Index w = 0; w < windows.count(); ++w, trace += rows * space.modes.count()) {
    const double from = std::max(begin, windows.edges[w]);
    const double to = std::min(end, windows.edges[w + 1]);
    if (to <= from) continue;
    const double share = (to - from) / (windows.edges[w + 1] - windows.edges[w]);
    const double middle = ((from + to) / 2 - begin) / (end - begin);
    space.modes.add(before, rows, trace, share * (1 - middle));
    space.modes.add(after, rows, trace, share * middle);
  }
}

// The number of degrees that the readout weighs.
Index degrees_read(const Space& space, const Outputs& outputs) {
  Index degrees = 0;
  while (space.below(degrees) + space.dims() < outputs.readout.rows()) ++degrees;
  return degrees;
}

}  // namespace

Solver::Workspace::Workspace(const Space& space, const Outputs& outputs)
    : extrapolation(space),
      transform(space.modes.transform(outputs.nx, outputs.ny)),
      frames(space),
      state(space.zero()),
      columns(space.modes.zero(outputs.readout.cols())) {}

Solver::Solver(Space space, Outputs outputs)
    : space_(std::move(space)), outputs_(std::move(outputs)) {
  const Modes& modes = space_.modes;
  const bool planar = space_.dims() == 2 && space_.hermite <= kMostPlanarDegree && outputs_.ny > 0;
  require(planar || (space_.dims() == 1 && modes.side == 0 && outputs_.ny == 0),
          "the space must be a line, or a plane with few enough degrees");
  require(space_.hermite >= 2 && space_.lengths.front() > 0 && space_.lengths.back() > 0,
          "hermite and the lengths are too small");
  require(space_.field.holds(space_.transient) &&
              Modes{2 * modes.top, 2 * modes.side}.holds(space_.field),
          "the transient's modes must be among the field's, and those end at twice the solution's");
  require(space_.breaks.size() != 1 && rises(space_.breaks), "breaks must rise");
  require(!outputs_.times.empty() && outputs_.times[0] >= 0 && rises(outputs_.times),
          "times must rise from 0 or later");
  require(outputs_.nx >= std::max<Index>(1, 2 * modes.top) && outputs_.ny >= 2 * modes.side,
          "the output needs two points per wavenumber");
  const Index degrees = degrees_read(space_, outputs_);
  require(
      degrees <= space_.hermite && outputs_.readout.rows() == space_.dims() + space_.below(degrees),
      "readout must weigh the self-field, and whole degrees of a state");
}

double Solver::memory(const Space& space, Index columns, bool stationary) {
  // Besides the crossings: the state, the next one, a force, the pivots and what is read out. The
  // FFTs take as much as 64 rows.
  const Index states = kHighestOrder + 5 + (stationary ? kMostDirections : 0);
  return static_cast<double>(space.modes.size()) *
         static_cast<double>(states * space.rows() + columns + 64);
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
              batch.extra_rows <= space_.rows(),
          "windows must rise, and neither they nor the start may have more rows than a state");
  const Index entries = space_.modes.size() * space_.rows();
  const bool shared = entries >= kLeastShared && !plan.empty() && batch.count > 0;
  const Index members =
      std::clamp<Index>(shared ? execution.threads / batch.count : 1, 1, kLargestCrew);
  run_parallel(batch.count, kFlopsPerEntry * static_cast<double>(entries), execution,
               [&](Tasks& tasks) {
                 std::unique_ptr<Workspace> work = pool_.take();
                 if (!work) work = std::make_unique<Workspace>(space_, outputs_);
                 Crew crew(members);
                 for (Index sample = 0; tasks.next(sample);) {
                   solve_one(batch, sample, plan, control, windows, *work, crew, tasks);
                 }
                 if (entries <= kMostKept) pool_.give(std::move(work));
               });
}

void Solver::write(const Matrix& state, Workspace& work, double* out) const {
  const Index dims = space_.dims();
  const Index rows = outputs_.readout.rows() - dims;
  work.read = state.leftCols(rows);
  work.frames.turn(Frame::kGrid, degrees_read(space_, outputs_), work.read);
  work.columns.setZero();
  if (rows > 0) multiply(work.columns, work.read, outputs_.readout.bottomRows(rows));
  if (Equation& equation = work.extrapolation.equation(); !equation.linear()) {
    work.columns += equation.self_field(state).lazyProduct(outputs_.readout.topRows(dims));
  }
  work.transform->sample(work.columns.data(), work.columns.cols(), out, work.columns.cols());
}

void Solver::solve_one(const Batch& batch, Index sample, const std::vector<Step>& plan,
                       const Control& control, const Windows& windows, Workspace& work, Crew& crew,
                       Tasks& tasks) const {
  const Modes& modes = space_.modes;
  Matrix& state = work.state;
  state.setZero();
  modes.add(batch.start, space_.rows(), state);
  modes.add(batch.extras + sample * batch.extra_rows * modes.count(), batch.extra_rows, state);
  work.frames.turn(Frame::kWave, space_.hermite, state);

  const Physics& physics = batch.physics[sample];
  const Index parts = sample * space_.dims();
  const Sample own = {
      {physics.epsilon, physics.collisions, physics.coupling * state(0, 0), physics.sponge > 0},
      physics.coupling,
      batch.fields + parts * space_.field.count(),
      batch.transients + parts * space_.panels() * space_.terms * space_.transient.count()};
  Extrapolation& extrapolation = work.extrapolation;
  extrapolation.set(own, crew);

  const auto outputs = static_cast<Index>(outputs_.times.size());
  double* const values = batch.values + sample * outputs * outputs_.size();
  const Index trace_size = windows.count() * space_.below(windows.depth) * modes.count();
  Complex* const trace = batch.traces + sample * trace_size;
  std::fill_n(trace, trace_size, 0.0);
  Health health;
  Index written = 0;
  const auto arrive = [&](double t, const Matrix& now) {
    watch_tails(space_, own.medium, now, health);
    health.burst = now.col(0).cwiseAbs().maxCoeff() > physics.ceiling ? 1 : 0;
    if (health.burst > 0) return false;
    health.reached = t;
    if (written < outputs && t == outputs_.times[written]) {
      write(now, work, values + outputs_.size() * written++);
    }
    return true;
  };

  if (std::isinf(outputs_.times[0])) {
    const Settled settled =
        settle(space_, own, extrapolation.equation(), state, control.budget, tasks);
    arrive(settled.converged ? outputs_.times[0] : 0, state);
    health.doubt = settled.doubt;
    health.substeps = settled.substeps;
  } else {
    arrive(0, state);
    extrapolation.run(
        state, plan, control, tasks,
        [&](double begin, const Step& step, const Matrix& before, const Matrix& after) {
          if (batch.taken != nullptr) batch.taken[sample].push_back(step);
          if (!windows.edges.empty()) {
            add_to_means(space_, windows, begin, step.end, before, after, trace);
          }
          return arrive(step.end, after);
        });
    health.substeps = extrapolation.substeps();
  }
  if (windows.edges.empty()) modes.add(state, space_.below(windows.depth), trace);
  std::fill(values + written * outputs_.size(), values + outputs * outputs_.size(), std::nan(""));
  health.field = extrapolation.peak();
  batch.health[sample] = health;
}

}  // namespace vfpuq::matrix_free
