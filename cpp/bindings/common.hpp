// What the binding files share: array types, and running the core without the GIL.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "vfpuq/solver.hpp"

namespace vfpuq::bindings {

namespace py = pybind11;

template <class T>
using Input = py::array_t<T, py::array::c_style | py::array::forcecast>;
using Doubles = Input<double>;

// Calls work(execution) with the GIL released. Signals, and `poll` unless it is None, can stop it.
template <class Work>
void released(int threads, const py::object& poll, const Work& work) {
  const Execution execution = {threads, [&poll] {
                                 const py::gil_scoped_acquire gil;
                                 if (PyErr_CheckSignals() != 0) throw py::error_already_set();
                                 if (!poll.is_none()) poll();
                               }};
  const py::gil_scoped_release release;
  work(execution);
}

inline Index count_points(const Solver& solver, const Doubles& points) {
  require(points.ndim() == 2 && points.shape(1) == solver.dim(), "points must have shape (n, dim)");
  return points.shape(0);
}

// The arrays that a batch of solves fills.
struct Outputs {
  Outputs(const Solver& solver, const Doubles& points)
      : values({count_points(solver, points), static_cast<Index>(solver.legs().size()),
                solver.space().grid.nx, solver.space().grid.nv}),
        health({points.shape(0), static_cast<Index>(sizeof(Health) / sizeof(double))}),
        batch{points.shape(0), points.data(), values.mutable_data(),
              reinterpret_cast<Health*>(health.mutable_data())} {}

  Doubles values;
  Doubles health;
  Batch batch;
};

void bind_solver(py::module_& module);
void bind_residual(py::module_& module);
void bind_matrix_free(py::module_& module);

}  // namespace vfpuq::bindings
