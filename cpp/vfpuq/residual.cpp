#include "vfpuq/residual.hpp"

#include <algorithm>
#include <cmath>

namespace vfpuq {
namespace {

double step_length(const Solver& solver, Index step) {
  for (const Leg& leg : solver.legs()) {
    if (step < leg.steps) return leg.dt;
    step -= leg.steps;
  }
  return 0;
}

// out += the candidate's weighted sum of the part of each trace that starts at `offset`.
template <class Out>
void add_interpolant(const Candidates& candidates, Index candidate, Index trace_size, Index offset,
                     double scale, Out&& out) {
  for (Index k = candidates.offsets[candidate]; k < candidates.offsets[candidate + 1]; ++k) {
    const double* const part = candidates.traces + candidates.rows[k] * trace_size + offset;
    out += scale * candidates.weights[k] * Eigen::Map<const Matrix>(part, out.rows(), out.cols());
  }
}

}  // namespace

double grid_norm(const Grid& grid, const double* values, Norm norm) {
  const auto unscaled = [&](const auto& f) {
    double sum = f.squaredNorm();
    if (norm == Norm::kV) {
      sum += ((f.rightCols(grid.nx - 1) - f.leftCols(grid.nx - 1)).squaredNorm() +
              (f.col(0) - f.col(grid.nx - 1)).squaredNorm()) /
             (grid.dx() * grid.dx());
    }
    return std::sqrt(sum * grid.dx() * grid.dv());
  };
  const Eigen::Map<const Matrix> f(values, grid.nv, grid.nx);
  const double result = unscaled(f);
  if (result > 1e-140 && result < 1e140) return result;
  const double largest = f.cwiseAbs().maxCoeff();  // the squares left the range of a double
  return largest > 0 ? largest * unscaled(f / largest) : result;
}

Residual::Residual(const Solver& solver) : solver_(solver) {
  const Index last = solver.steps() - 1;
  windows_.push_back({last, last + 1, step_length(solver, last),
                      solver.field(last, solver.tableau().stages() - 1), nullptr});
}

Residual::Residual(const Solver& solver, const std::vector<Index>& ends, const double* centre,
                   const Execution& execution)
    : solver_(solver),
      density_size_(solver.start_density_size()),
      end_share_(solver.tableau().stages() == 1 ? 1 : 0.5) {
  const Index stages = solver.tableau().stages();
  require(!ends.empty(), "the estimate needs at least one window");
  Index begin = 0;
  for (const Index end : ends) {
    require(begin < end && end <= solver.steps(),
            "windows must end at increasing steps of the run");
    Window window = {begin, end, 0, solver.field(0, 0), solver.space().resolvent()};
    if (!solver.steady()) window.field.setZero();
    for (Index step = begin; step < end; ++step) {
      const double dt = step_length(solver, step);
      window.duration += dt;
      for (Index stage = 0; !solver.steady() && stage < stages; ++stage) {
        window.field += dt * solver.field(step, stage);
      }
    }
    if (!solver.steady()) window.field /= window.duration * static_cast<double>(stages);
    windows_.push_back(std::move(window));
    begin = end;
  }
  const Vector z = solver.affine(centre);
  run_parallel(windows(), 0, execution, [&](Tasks& tasks) {
    for (Index w = 0; tasks.next(w);) {
      windows_[w].resolvent->prepare(evaluate(windows_[w].field, z), windows_[w].duration, tasks);
    }
  });
}

void Residual::solve(const Batch& batch, double* traces, const Execution& execution) const {
  const Space& space = solver_.space();
  const Layout& layout = space.layout;
  solver_.solve(batch, execution, [&](Index point, Index step, const Matrix& f) {
    double* const trace = traces + point * trace_size();
    const auto z = [&] { return solver_.affine(batch.points + point * solver_.dim()); };
    if (step == 0) {
      std::fill_n(trace, trace_size(), 0.0);
      if (density_size_ > 0) Eigen::Map<Vector>(trace, density_size_) = solver_.start_density(z());
    }
    for (Index w = 0; w < windows(); ++w) {
      const Window& window = windows_[w];
      if (step < window.begin || step > window.end) continue;
      const double weight =
          (step > window.begin ? end_share_ * step_length(solver_, step - 1) : 0) +
          (step < window.end ? (1 - end_share_) * step_length(solver_, step) : 0);
      Eigen::Map<Matrix> mean(trace + offset(w), layout.rows, layout.cols);
      if (weight > 0) mean += weight / window.duration * f.topRows(layout.rows);
      if (step < window.end) continue;
      Matrix forced = layout.zero();
      space.force(evaluate(window.field, z()), with_rows(mean, layout.stride), forced);
      Eigen::Map<Matrix>(trace + offset(w) + layout.size(), layout.rows, layout.cols) =
          forced.topRows(layout.rows);
    }
  });
}

void Residual::for_each(const Candidates& candidates, const Execution& execution,
                        const Sink& sink) const {
  require(candidates.offsets[0] == 0 &&
              std::is_sorted(candidates.offsets, candidates.offsets + candidates.count + 1),
          "offsets must rise from 0");
  require(std::all_of(candidates.rows, candidates.rows + candidates.offsets[candidates.count],
                      [&](Index row) { return row >= 0 && row < candidates.trace_count; }),
          "rows must index the traces");
  const Space& space = solver_.space();
  const Layout& layout = space.layout;
  const Index size = trace_size();
  const double flops = static_cast<double>(size) * (windows_.front().resolvent ? 200 : 40);
  run_parallel(candidates.count, flops, execution, [&](Tasks& tasks) {
    Matrix f = layout.zero();
    Matrix residual = layout.zero();
    Matrix error = layout.zero();
    Vector scratch(space.grid.size());
    for (Index c = 0; tasks.next(c);) {
      const Vector z = solver_.affine(candidates.points + c * solver_.dim());
      if (windows_.front().resolvent) error.setZero();
      if (density_size_ > 0) {
        Vector density = solver_.start_density(z);
        add_interpolant(candidates, c, size, 0, -1, density);
        space.add_maxwellian(density, error);
      }
      for (Index w = 0; w < windows(); ++w) {
        const Window& window = windows_[w];
        f.setZero();
        add_interpolant(candidates, c, size, offset(w), -1, f.topRows(layout.rows));
        space.force(evaluate(window.field, z), f, residual);
        add_interpolant(candidates, c, size, offset(w) + layout.size(), 1,
                        residual.topRows(layout.rows));
        if (window.resolvent) {
          error -= window.duration * residual;
          window.resolvent->advance(error);
        }
        sink(c, w, window.resolvent ? error : residual, scratch);
      }
    }
  });
}

void Residual::values(const Candidates& candidates, double* out, const Execution& execution) const {
  const Space& space = solver_.space();
  for_each(candidates, execution, [&](Index c, Index w, const Matrix& f, Vector& /*scratch*/) {
    space.to_grid(f, out + (c * windows() + w) * space.grid.size());
  });
}

void Residual::norms(const Candidates& candidates, Norm norm, const double* shares, double* out,
                     const Execution& execution) const {
  const Space& space = solver_.space();
  std::fill_n(out, candidates.count, 0.0);
  for_each(candidates, execution, [&](Index c, Index w, const Matrix& f, Vector& scratch) {
    if (shares[w] == 0) return;
    space.to_grid(f, scratch.data());
    out[c] = std::hypot(out[c], std::sqrt(shares[w]) * grid_norm(space.grid, scratch.data(), norm));
  });
}

}  // namespace vfpuq
