#include "vfpuq/residual.hpp"

#include "bindings/common.hpp"

namespace vfpuq::bindings {
namespace {

Candidates candidates(const Residual& residual, const Doubles& points, const Input<Index>& offsets,
                      const Input<Index>& rows, const Doubles& weights, const Doubles& traces) {
  const Index count = count_points(residual.solver(), points);
  require(offsets.size() == count + 1 && offsets.data()[count] == rows.size() &&
              rows.size() == weights.size(),
          "offsets, rows and weights must describe one sparse row per point");
  require(traces.ndim() == 2 && traces.shape(1) == residual.trace_size(),
          "traces must have shape (n, trace_size)");
  return {count,          points.data(), offsets.data(), rows.data(),
          weights.data(), traces.data(), traces.shape(0)};
}

}  // namespace

void bind_residual(py::module_& module) {
  py::class_<Residual>(module, "Residual")
      .def(py::init<const Solver&>(), py::keep_alive<1, 2>())
      .def(
          py::init([](const Solver& solver, const std::vector<Index>& ends, const Doubles& centre) {
            require(centre.size() == solver.dim(), "centre must have dim values");
            std::unique_ptr<Residual> residual;
            released(1, py::none(), [&](const Execution& how) {
              residual = std::make_unique<Residual>(solver, ends, centre.data(), how);
            });
            return residual;
          }),
          py::keep_alive<1, 2>())
      .def("solve",
           [](const Residual& self, const Doubles& points, int threads, const py::object& poll) {
             const Outputs out(self.solver(), points);
             Doubles traces({out.batch.count, self.trace_size()});
             double* const data = traces.mutable_data();
             released(threads, poll,
                      [&](const Execution& how) { self.solve(out.batch, data, how); });
             return py::make_tuple(out.values, out.health, traces);
           })
      .def(
          "values",
          [](const Residual& self, const Doubles& points, const Input<Index>& offsets,
             const Input<Index>& rows, const Doubles& weights, const Doubles& traces, int threads) {
            const Candidates batch = candidates(self, points, offsets, rows, weights, traces);
            const Grid& grid = self.solver().space().grid;
            Doubles out({batch.count, self.windows(), grid.nx, grid.nv});
            double* const data = out.mutable_data();
            released(threads, py::none(),
                     [&](const Execution& how) { self.values(batch, data, how); });
            return out;
          })
      .def("norms", [](const Residual& self, const Doubles& points, const Input<Index>& offsets,
                       const Input<Index>& rows, const Doubles& weights, const Doubles& traces,
                       int threads, bool v_norm, const Doubles& shares) {
        const Candidates batch = candidates(self, points, offsets, rows, weights, traces);
        require(shares.size() == self.windows(), "shares must have one value per window");
        Doubles out(batch.count);
        double* const data = out.mutable_data();
        released(threads, py::none(), [&](const Execution& how) {
          self.norms(batch, v_norm ? Norm::kV : Norm::kL2, shares.data(), data, how);
        });
        return out;
      });
}

}  // namespace vfpuq::bindings
