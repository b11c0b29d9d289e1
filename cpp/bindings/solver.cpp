#include "bindings/common.hpp"

namespace vfpuq::bindings {
namespace {

// A C-ordered array read as a column-major matrix: its last axis runs down the rows.
Matrix columns(const Doubles& array) {
  if (array.size() == 0 || array.ndim() == 0) return {};
  const Index rows = array.shape(array.ndim() - 1);
  return Eigen::Map<const Matrix>(array.data(), rows, array.size() / rows);
}

}  // namespace

void bind_solver(py::module_& module) {
  py::class_<Sizes>(module, "Sizes")
      .def(py::init([](const std::string& name, Index nx, Index nv, Index hermite) {
        return sizes_of(name, {nx, nv}, hermite);
      }))
      .def_readonly("field", &Sizes::field)
      .def_readonly("density", &Sizes::density)
      .def_readonly("stages", &Sizes::stages)
      .def_readonly("shared_memory", &Sizes::shared_memory)
      .def_readonly("thread_memory", &Sizes::thread_memory);

  py::class_<Scheme>(module, "Scheme")
      .def(py::init([](const std::string& name, Index nx, Index nv, double length, double v_max,
                       double epsilon, Index hermite) {
        return make_scheme(name, {nx, nv, length, v_max}, epsilon, hermite);
      }))
      .def_property_readonly("stage_times",
                             [](const Scheme& self) { return self.transient.nodes; });

  py::class_<Solver>(module, "Solver")
      .def(py::init([](const Scheme& scheme, Index dim,
                       const std::vector<std::pair<Index, double>>& legs, const Doubles& field,
                       const Doubles& start, const Doubles& potential) {
        Problem problem = {dim, {}, columns(field), columns(start), columns(potential)};
        for (const auto& [steps, dt] : legs) problem.legs.push_back({steps, dt});
        return std::make_unique<Solver>(scheme, std::move(problem));
      }))
      .def("solve",
           [](const Solver& self, const Doubles& points, int threads, const py::object& poll) {
             const Outputs out(self, points);
             released(threads, poll, [&](const Execution& how) { self.solve(out.batch, how); });
             return py::make_tuple(out.values, out.health);
           });
}

}  // namespace vfpuq::bindings
