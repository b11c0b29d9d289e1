// Solves batches of samples with the matrix-free scheme. The caller evaluates each sample's field
// and start, so nothing here knows of the parameters z.
#pragma once

#include <algorithm>
#include <vector>

#include "vfpuq/matrix_free/extrapolation.hpp"

namespace vfpuq::matrix_free {

// What is written out: at each time, some columns at each point.
struct Outputs {
  std::vector<double> times;  // rising; a lone infinite one asks for the stationary state
  Index nx = 0;
  Index ny = 0;  // 0 in one dimension
  // A column has a weight for each component of the self-field, and then for the first rows.
  Matrix readout;

  [[nodiscard]] Index size() const { return nx * std::max<Index>(ny, 1) * readout.cols(); }
};

// The traces that a residual needs: the mean of the first `depth` degrees between each two edges,
// or with no edges, those at the end of the run. They are in the waves' frames.
struct Windows {
  std::vector<double> edges;
  Index depth = 0;

  [[nodiscard]] Index count() const {
    return edges.empty() ? 1 : static_cast<Index>(edges.size()) - 1;
  }
};

struct Health {
  double field = 0;    // the largest |E|
  double fourier = 0;  // the highest two wavenumbers, relative to the largest coefficient
  double hermite = 0;  // the last two degrees and any sponge, in units of f
  double doubt = 0;    // of a stationary state, as in Settled
  double substeps = 0;
  double reached = 0;  // the time at which the run ended; later outputs are NaN
  double burst = 0;    // 1 if it ended because the density passed its ceiling
};

// The numbers of one sample.
struct Physics {
  double epsilon;
  double collisions;
  double coupling;  // as in Sample
  double sponge;    // 1 or 0
  double ceiling;   // for the modulus of a Fourier coefficient of the density
};

// Row-major arrays with one entry per sample, except for `start`.
struct Batch {
  Index count = 0;
  const Physics* physics = nullptr;
  const Complex* fields = nullptr;
  const Complex* transients = nullptr;
  const Complex* start = nullptr;   // a state in the grid's frame, which all samples share
  const Complex* extras = nullptr;  // `extra_rows` rows that are added to it
  Index extra_rows = 0;
  double* values = nullptr;  // times x points x columns
  Health* health = nullptr;
  Complex* traces = nullptr;           // windows x rows
  std::vector<Step>* taken = nullptr;  // the steps, if they are wanted
};

class Solver {
 public:
  Solver(Space space, Outputs outputs);

  // The plan must have a step end at each output time and each break. The result for a sample
  // depends on neither the batch nor the number of threads.
  void solve(const Batch& batch, const std::vector<Step>& plan, const Control& control,
             const Windows& windows, const Execution& execution = {}) const;

  [[nodiscard]] const Space& space() const { return space_; }
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }
  // In doubles, for one thread.
  [[nodiscard]] static double memory(const Space& space, Index columns, bool stationary);

 private:
  struct Workspace {
    Workspace(const Space& space, const Outputs& outputs);

    Extrapolation extrapolation;
    std::unique_ptr<Transform> transform;
    Frames frames;
    Matrix state;
    Matrix read;  // the rows that the readout weighs
    Matrix columns;
  };

  void solve_one(const Batch& batch, Index sample, const std::vector<Step>& plan,
                 const Control& control, const Windows& windows, Workspace& work, Crew& crew,
                 Tasks& tasks) const;
  void write(const Matrix& state, Workspace& work, double* out) const;

  Space space_;
  Outputs outputs_;
  mutable Pool<Workspace> pool_;
};

}  // namespace vfpuq::matrix_free
