#include "vfpuq/matrix_free/estimate.hpp"

#include <algorithm>

namespace vfpuq::matrix_free {
namespace {

constexpr double kFlopsPerEntry = 100;  // of a window: a few products and one solve

// The force F of sum_j w_j B_j alpha_{nu - e_j} in one window. Its first row is zero.
class Forcing {
 public:
  Forcing(const Space& space, Index depth, Index windows, const Parents& parents)
      : space_(space),
        depth_(depth),
        windows_(windows),
        parents_(parents),
        product_(space),
        field_(space.field.zero(space.dims())),
        surplus_(space.modes.zero(space.below(depth))),
        term_(space.modes.zero(space.below(depth + 1))),
        sum_(term_) {}

  const Matrix& operator()(Index candidate, Index window) {
    sum_.setZero();
    for (Index k = parents_.offsets[candidate]; k < parents_.offsets[candidate + 1]; ++k) {
      const Index field = (parents_.modes[k] * windows_ + window) * space_.dims();
      field_.setZero();
      space_.field.add(parents_.fields + field * space_.field.count(), space_.dims(), field_,
                       parents_.weights[k]);
      product_.set(field_);
      const Complex* const trace = parents_.traces + parents_.rows[k] * parents_.trace_stride;
      const Index rows = surplus_.cols();
      surplus_.setZero();
      space_.modes.add(trace + window * rows * space_.modes.count(), rows, surplus_);
      for (Index first = 0; first < depth_; first += product_.band()) {
        product_.apply(surplus_, first, std::min(product_.band(), depth_ - first),
                       &term_(0, space_.below(first + 1)));
      }
      sum_ += term_;
    }
    return sum_;
  }

 private:
  const Space& space_;
  Index depth_;
  Index windows_;
  const Parents& parents_;
  Product product_;
  Matrix field_;
  Matrix surplus_;
  Matrix term_;
  Matrix sum_;
};

}  // namespace

void estimate(const Space& space, const Medium& medium, Index depth,
              const std::vector<double>& durations, Index first_window, const Parents& parents,
              Complex* out, const Execution& execution) {
  const Modes& modes = space.modes;
  const auto steps = static_cast<Index>(durations.size());
  const Index windows = std::max<Index>(steps, 1);
  const Index rows = space.below(depth + 1);
  const Index size = rows * modes.count();
  const double flops = kFlopsPerEntry * static_cast<double>(windows * rows * modes.size());
  run_parallel(parents.count, flops, execution, [&](Tasks& tasks) {
    Forcing forcing(space, depth, windows, parents);
    const Frames frames(space);
    std::vector<Streaming> resolvents(steps, {space, depth + 1});
    for (Index w = 0; w < steps; ++w) {
      resolvents[w].set(medium);
      resolvents[w].factor(durations[w]);
    }
    Matrix error = modes.zero(rows);
    Matrix turned;
    const auto write = [&](const Matrix& state, Complex* to) {
      turned = state;
      frames.turn(Frame::kGrid, depth + 1, turned);
      std::fill_n(to, size, 0.0);
      modes.add(turned, rows, to);
    };
    for (Index c = 0; tasks.next(c);) {
      Complex* const result = out + c * (windows - first_window) * size;
      if (steps == 0) write(forcing(c, 0), result);
      error.setZero();
      if (parents.starts != nullptr) modes.add(parents.starts + c * modes.count(), 1, error);
      for (Index w = 0; w < steps; ++w) {
        const Matrix& force = forcing(c, w);
        resolvents[w].eliminate(0, depth + 1, error, force.data(), error);
        resolvents[w].substitute(error);
        if (w >= first_window) write(error, result + (w - first_window) * size);
      }
    }
  });
}

}  // namespace vfpuq::matrix_free
