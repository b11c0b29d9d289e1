#include "vfpuq/matrix_free/estimate.hpp"

#include <algorithm>

namespace vfpuq::matrix_free {
namespace {

constexpr double kFlopsPerEntry = 100;  // of a window: a few products and one solve

// sum_j w_j E_j alpha_{nu - e_j} in one window.
class Forcing {
 public:
  Forcing(const Space& space, Index depth, Index windows, const Parents& parents)
      : space_(space),
        windows_(windows),
        parents_(parents),
        product_(space.modes, space.field),
        field_(space.field.zero(1)),
        surplus_(space.modes.zero(depth)),
        term_(surplus_),
        sum_(surplus_) {
    for (Index k = 0; k < depth; ++k) {
      sources_.push_back(&surplus_(0, k));
      targets_.push_back(&term_(0, k));
    }
  }

  const Matrix& operator()(Index candidate, Index window) {
    const Index depth = sum_.cols();
    sum_.setZero();
    for (Index k = parents_.offsets[candidate]; k < parents_.offsets[candidate + 1]; ++k) {
      const Index field = parents_.modes[k] * windows_ + window;
      field_.setZero();
      space_.field.add(parents_.fields + field * space_.field.count(), 1, field_,
                       parents_.weights[k]);
      product_.set(field_.data());
      const Complex* const trace = parents_.traces + parents_.rows[k] * parents_.trace_stride;
      surplus_.setZero();
      space_.modes.add(trace + window * depth * space_.modes.count(), depth, surplus_);
      product_.apply(sources_.data(), targets_.data(), depth);
      sum_ += term_;
    }
    return sum_;
  }

 private:
  const Space& space_;
  Index windows_;
  const Parents& parents_;
  Product product_;
  Matrix field_;
  Matrix surplus_;
  Matrix term_;
  Matrix sum_;
  std::vector<const double*> sources_;
  std::vector<double*> targets_;
};

}  // namespace

void estimate(const Space& space, double epsilon, Index depth, const std::vector<double>& durations,
              Index first_window, const Parents& parents, Complex* out,
              const Execution& execution) {
  const Modes& modes = space.modes;
  const auto steps = static_cast<Index>(durations.size());
  const Index windows = std::max<Index>(steps, 1);
  const Index rows = steps > 0 ? (steps - first_window) * (depth + 1) : depth;
  const double flops = kFlopsPerEntry * static_cast<double>(windows * depth * modes.size());
  run_parallel(parents.count, flops, execution, [&](Tasks& tasks) {
    Forcing forcing(space, depth, windows, parents);
    std::vector<Streaming> resolvents(steps, {modes, space.length, depth + 1});
    for (Index w = 0; w < steps; ++w) resolvents[w].factor(epsilon, durations[w]);
    Matrix error = modes.zero(depth + 1);
    for (Index c = 0; tasks.next(c);) {
      Complex* const result = out + c * rows * modes.count();
      std::fill_n(result, rows * modes.count(), 0.0);
      if (steps == 0) modes.add(forcing(c, 0), depth, result);
      error.setZero();
      if (parents.starts != nullptr) modes.add(parents.starts + c * modes.count(), 1, error);
      for (Index w = 0; w < steps; ++w) {
        const Matrix& force = forcing(c, w);
        for (Index k = depth; k >= 0; --k) {
          resolvents[w].eliminate(k, error, k > 0 ? &force(0, k - 1) : nullptr, error);
        }
        resolvents[w].substitute(error);
        if (w < first_window) continue;
        modes.add(error, depth + 1, result + (w - first_window) * (depth + 1) * modes.count());
      }
    }
  });
}

}  // namespace vfpuq::matrix_free
