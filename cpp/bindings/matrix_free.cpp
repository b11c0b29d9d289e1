#include <pybind11/complex.h>

#include <algorithm>
#include <optional>

#include "bindings/common.hpp"
#include "vfpuq/matrix_free/estimate.hpp"

namespace vfpuq::bindings {
namespace {

namespace mf = matrix_free;
using Complexes = Input<mf::Complex>;
using Indices = Input<Index>;
using Counts = std::vector<Index>;

bool has_shape(const py::array& array, std::initializer_list<Index> shape) {
  return std::equal(shape.begin(), shape.end(), array.shape(), array.shape() + array.ndim());
}

bool all_below(const Indices& values, Index bound) {
  return std::all_of(values.data(), values.data() + values.size(),
                     [&](Index value) { return value >= 0 && value < bound; });
}

// A plan is an array of rows (end, order).
std::vector<mf::Step> read_plan(const Doubles& plan) {
  require(plan.ndim() == 2 && plan.shape(1) == 2, "plan must have shape (steps, 2)");
  std::vector<mf::Step> steps;
  steps.reserve(plan.shape(0));
  for (Index i = 0; i < plan.shape(0); ++i) {
    steps.push_back({*plan.data(i, 0), static_cast<Index>(*plan.data(i, 1))});
  }
  return steps;
}

Doubles written(const std::vector<mf::Step>& steps) {
  Doubles plan({static_cast<Index>(steps.size()), Index{2}});
  double* out = plan.mutable_data();
  for (const mf::Step& step : steps) {
    *out++ = step.end;
    *out++ = static_cast<double>(step.order);
  }
  return plan;
}

py::tuple solve(const mf::Solver& solver, const Doubles& physics, const Complexes& fields,
                const Complexes& transients, const Complexes& start, const Complexes& extras,
                const Doubles& plan, const std::array<double, 3>& control,
                const std::vector<double>& edges, Index depth, bool record, int threads,
                const py::object& poll) {
  const mf::Space& space = solver.space();
  const mf::Outputs& outputs = solver.outputs();
  constexpr Index kNumbers = sizeof(mf::Physics) / sizeof(double);
  const Index count = physics.size() / kNumbers;
  const Index dims = space.dims();
  const Index modes = space.modes.count();
  require(has_shape(physics, {count, kNumbers}) &&
              has_shape(fields, {count, dims, space.field.count()}) &&
              has_shape(transients,
                        {count, space.panels(), space.terms, dims, space.transient.count()}) &&
              has_shape(start, {space.rows(), modes}) && extras.ndim() == 3 &&
              has_shape(extras, {count, extras.shape(1), modes}) && depth >= 0,
          "the fields and starts must have the shapes of the solver's space");
  const mf::Windows windows = {edges, depth};
  Doubles values({count, static_cast<Index>(outputs.times.size()), outputs.size()});
  Doubles health({count, static_cast<Index>(sizeof(mf::Health) / sizeof(double))});
  Complexes traces({count, windows.count() * space.below(depth) * modes});
  std::vector<std::vector<mf::Step>> taken(record ? count : 0);
  const mf::Batch batch = {count,
                           reinterpret_cast<const mf::Physics*>(physics.data()),
                           fields.data(),
                           transients.data(),
                           start.data(),
                           extras.data(),
                           extras.shape(1),
                           values.mutable_data(),
                           reinterpret_cast<mf::Health*>(health.mutable_data()),
                           traces.mutable_data(),
                           record ? taken.data() : nullptr};
  const std::vector<mf::Step> steps = read_plan(plan);
  released(threads, poll, [&](const Execution& how) {
    solver.solve(batch, steps, {control[0], control[1], control[2]}, windows, how);
  });
  py::list plans;
  for (const auto& one : taken) plans.append(written(one));
  return py::make_tuple(values, health, traces, plans);
}

Complexes estimate(const mf::Solver& solver, const std::array<double, 3>& medium, Index depth,
                   const std::vector<double>& durations, Index first_window, const Indices& offsets,
                   const Indices& rows, const Indices& modes, const Doubles& weights,
                   const Complexes& traces, const Complexes& fields,
                   const std::optional<Complexes>& starts, int threads) {
  const mf::Space& space = solver.space();
  const auto steps = static_cast<Index>(durations.size());
  const Index windows = std::max<Index>(steps, 1);
  const Index count = offsets.size() - 1;
  require(depth > 0 && depth <= space.hermite && first_window >= 0 && first_window < windows &&
              traces.ndim() == 2 &&
              traces.shape(1) >= windows * space.below(depth) * space.modes.count() &&
              fields.ndim() == 4 &&
              has_shape(fields, {fields.shape(0), windows, space.dims(), space.field.count()}) &&
              (!starts || has_shape(*starts, {count, space.modes.count()})),
          "traces, fields and starts must have the shapes of the solver's space");
  require(count >= 0 && modes.size() == rows.size() && weights.size() == rows.size() &&
              all_below(offsets, rows.size() + 1) && all_below(rows, traces.shape(0)) &&
              all_below(modes, fields.shape(0)),
          "the parents must index the traces and the fields");
  Complexes out({count, windows - first_window, space.below(depth + 1), space.modes.count()});
  mf::Complex* const data = out.mutable_data();
  const mf::Parents parents = {count,           offsets.data(), rows.data(),
                               modes.data(),    weights.data(), traces.data(),
                               traces.shape(1), fields.data(),  starts ? starts->data() : nullptr};
  released(threads, py::none(), [&](const Execution& how) {
    mf::estimate(space, {medium[0], medium[1], medium[2]}, depth, durations, first_window, parents,
                 data, how);
  });
  return out;
}

// From the highest wavenumber along each axis.
mf::Modes read_modes(const Counts& tops) {
  require(tops.size() == 1 || tops.size() == 2, "there must be one axis or two");
  return {tops[0], tops.size() > 1 ? tops[1] : 0};
}

std::unique_ptr<mf::Solver> make(const Counts& points, const std::vector<double>& lengths,
                                 Index hermite, const Counts& field, const Counts& transient,
                                 Index terms, const std::vector<double>& breaks,
                                 const std::vector<double>& times, const Doubles& readout) {
  require(readout.ndim() == 2, "readout must have shape (columns, weights)");
  const auto [nx, ny] = read_modes(points);
  return std::make_unique<mf::Solver>(
      mf::Space{{nx / 2, ny / 2},
                hermite,
                lengths,
                read_modes(field),
                read_modes(transient),
                terms,
                breaks},
      mf::Outputs{times, nx, ny,
                  Eigen::Map<const Matrix>(readout.data(), readout.shape(1), readout.shape(0))});
}

double memory(const Counts& tops, Index hermite, Index columns, bool stationary) {
  const mf::Space space = {
      read_modes(tops), hermite, std::vector<double>(tops.size()), {}, {}, 0, {}};
  return mf::Solver::memory(space, columns, stationary);
}

}  // namespace

void bind_matrix_free(py::module_& module) {
  module.def("fast_size", &mf::fast_size);
  py::class_<mf::Solver>(module, "MatrixFree")
      .def(py::init(&make))
      .def_static("memory", &memory)
      .def("solve", &solve)
      .def("estimate", &estimate);
}

}  // namespace vfpuq::bindings
