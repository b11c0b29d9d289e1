// I + h/eps A - h/eps^2 P is block tridiagonal in v, with diagonal blocks off the diagonal. So the
// Schur complements S_{j+1} = T_{j+1} - rise_j S_j^-1 fall_j cost one dense inverse each.
//
// Their diagonals come from the column sums s of the remaining matrix, s_0 = 1 and
// s_{j+1}^T = 1 + s_j^T S_j^-1 fall_j. That subtracts nothing, and keeps mass when P is stiff.
#include <cmath>

#include "vfpuq/finite_differences.hpp"

namespace vfpuq {
namespace {

class Blocks final : public Stepper {
 public:
  explicit Blocks(const FiniteDifferences& space)
      : n_(space.grid.nx),
        rates_(space),
        inverses_(space.grid.nv, Matrix(padded(n_), n_)),
        invert_(n_) {}

  void prepare(const Vector& field, double h, Tasks& tasks) override {
    rates_.update(field, h);
    Vector sums = Vector::Ones(n_);
    Vector before(n_);
    for (Index j = 0; j < rates_.space.grid.nv; ++j) {
      tasks.check();
      Matrix& block = inverses_[j];
      if (j == 0) block.setZero();
      before = sums;
      for (Index i = 0; i < n_; ++i) {
        auto column = block.col(i);
        if (j > 0) {
          const auto last = inverses_[j - 1].col(i);
          const double fall = rates_.fall_v[j - 1] * rates_.fall_x[i];
          sums[i] = 1 + fall * before.dot(last.head(n_));
          column = (-fall * rates_.rise_v[j - 1]) * rates_.rise_x.cwiseProduct(last);
        }
        column[rates_.downwind(i, j)] -= std::abs(rates_.courant[j]);
        column[i] = 0;
      }
      for (Index i = 0; i < n_; ++i) {
        block(i, i) = sums[i] + rates_.rise_v[j] * rates_.rise_x[i] - block.col(i).sum();
      }
      invert_(block);
    }
  }

  void advance(Matrix& f) const override {
    const Index rows = padded(n_);
    Vector inflow(rows);
    Vector solved(rows);
    for (Index j = 0; j < f.cols(); ++j) {
      inflow = f.col(j).head(rows);
      if (j > 0) {
        inflow += rates_.rise_v[j - 1] * rates_.rise_x.cwiseProduct(f.col(j - 1).head(rows));
      }
      multiply(f.col(j), inverses_[j], inflow);
    }
    for (Index j = f.cols() - 2; j >= 0; --j) {
      inflow = rates_.fall_v[j] * rates_.fall_x.cwiseProduct(f.col(j + 1).head(rows));
      multiply(solved, inverses_[j], inflow);
      f.col(j).head(rows) += solved;
    }
  }

 private:
  Index n_;
  Rates rates_;
  std::vector<Matrix> inverses_;
  Inverter invert_;
};

}  // namespace

std::unique_ptr<Stepper> block_stepper(const FiniteDifferences& space) {
  return std::make_unique<Blocks>(space);
}

}  // namespace vfpuq
