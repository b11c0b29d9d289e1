// What the binding files share: array types, and running the core without the GIL.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <exception>
#include <thread>

#include "vfpuq/solver.hpp"

namespace vfpuq::bindings {

namespace py = pybind11;

template <class T>
using Input = py::array_t<T, py::array::c_style | py::array::forcecast>;
using Doubles = Input<double>;

// Makes calls of Python's C API that may wait for the GIL. While the interpreter exits, Python
// before 3.14 ends such a thread by unwinding its stack, which would abort the process. The thread
// sleeps here instead until the process is gone.
template <class Calls>
void sleep_if_exiting(const Calls& calls) {
  try {
    calls();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

// Gives up the GIL for as long as it lives.
class Release {
 public:
  Release() = default;
  Release(const Release&) = delete;
  Release& operator=(const Release&) = delete;
  ~Release() { retake(); }

  // Runs signal handlers, and `poll` unless it is None, and throws what they raise.
  void check(const py::object& poll) {
    retake();
    bool passed = false;
    sleep_if_exiting([&] {
      if (PyErr_CheckSignals() != 0) return;
      PyObject* const result =
          poll.is_none() ? Py_NewRef(Py_None) : PyObject_CallNoArgs(poll.ptr());
      passed = result != nullptr;
      Py_XDECREF(result);
    });
    const std::exception_ptr raised =
        passed ? nullptr : std::make_exception_ptr(py::error_already_set());
    state_ = PyEval_SaveThread();
    if (raised) std::rethrow_exception(raised);
  }

 private:
  void retake() {
    sleep_if_exiting([this] { PyEval_RestoreThread(state_); });
  }

  PyThreadState* state_ = PyEval_SaveThread();
};

// Calls work(execution) with the GIL released. Signals, and `poll` unless it is None, can stop it.
template <class Work>
void released(int threads, const py::object& poll, const Work& work) {
  Release release;
  work(Execution{threads, [&] { release.check(poll); }});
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
