// (I + h/eps A - h/eps^2 P) f' = f by sparse LU. The pattern is analysed once.
#include <Eigen/SparseLU>
#include <cmath>
#include <future>
#include <limits>
#include <thread>

#include "vfpuq/finite_differences.hpp"

namespace vfpuq {
namespace {

// LU loses mass in proportion to the largest rate; each refinement wins this factor back.
constexpr double kStiffness = 1e4;
constexpr Index kLongFactorisation = 20'000;  // cells

using SparseMatrix = Eigen::SparseMatrix<double>;
using SparseLU = Eigen::SparseLU<SparseMatrix>;

// Eigen cannot be interrupted, so a long factorisation gets a thread that owns all it touches. If
// the work is stopped, that thread is left to finish by itself.
void factorise(const std::shared_ptr<SparseLU>& lu, const SparseMatrix& matrix, Tasks& tasks) {
  if (matrix.cols() < kLongFactorisation) {
    lu->factorize(matrix);
    return;
  }
  std::packaged_task<void()> task([lu, matrix] { lu->factorize(matrix); });
  std::future<void> done = task.get_future();
  std::thread(std::move(task)).detach();
  while (done.wait_for(std::chrono::milliseconds(2)) != std::future_status::ready) tasks.check();
  done.get();
}

class Sparse final : public Stepper {
 public:
  explicit Sparse(const FiniteDifferences& space)
      : rates_(space), matrix_(space.grid.size(), space.grid.size()) {
    require(space.grid.size() < std::numeric_limits<int>::max() / 512,
            "nx * nv is too large for scheme='implicit'; lower nx or nv, or use another scheme");
    rates_.update(Vector::Zero(space.grid.nx), 1);
    matrix_.reserve(Eigen::VectorXi::Constant(matrix_.cols(), 4));
    assemble();
    matrix_.makeCompressed();
    lu_->analyzePattern(matrix_);
  }

  void prepare(const Vector& field, double h, Tasks& tasks) override {
    rates_.update(field, h);
    matrix_.coeffs().setZero();
    assemble();
    const double largest = matrix_.coeffs().maxCoeff();
    solvable_ = matrix_.coeffs().allFinite() && largest < 1e14;
    if (!solvable_) return;
    refinements_ = static_cast<int>(std::log(largest) / std::log(kStiffness));
    factorise(lu_, matrix_, tasks);
    solvable_ = lu_->info() == Eigen::Success;
  }

  void advance(Matrix& f) const override {
    auto values = f.topRows(rates_.space.grid.nx);
    if (!solvable_) {
      values.setConstant(std::numeric_limits<double>::quiet_NaN());
      return;
    }
    const Vector start = values.reshaped();
    Vector end = Vector::Zero(start.size());
    Vector defect = start;
    for (int pass = 0;; ++pass) {
      end += Vector(lu_->solve(defect));
      if (pass == refinements_) break;
      // Summed from net flows, which are small, the defect has the right total mass.
      defect = start - end;
      for_each_link([&](Index a, Index b, double rate) { defect[b] += rate * (end[a] - end[b]); },
                    [&](Index a, Index b, double forth, double back) {
                      const double flow = forth * end[a] - back * end[b];
                      defect[a] -= flow;
                      defect[b] += flow;
                    });
    }
    values = end.reshaped(values.rows(), values.cols());
  }

 private:
  // Calls stream(a, b, rate) for each cell a and the cell b downwind of it, and
  // collide(a, b, rate from a to b, rate from b to a) for each pair of neighbours in v.
  template <class Stream, class Collide>
  void for_each_link(const Stream& stream, const Collide& collide) const {
    const Grid& grid = rates_.space.grid;
    for (Index j = 0; j < grid.nv; ++j) {
      for (Index i = 0; i < grid.nx; ++i) {
        const Index cell = j * grid.nx + i;
        stream(cell, j * grid.nx + rates_.downwind(i, j), std::abs(rates_.courant[j]));
        if (j + 1 == grid.nv) continue;
        collide(cell, cell + grid.nx, rates_.rise_v[j] * rates_.rise_x[i],
                rates_.fall_v[j] * rates_.fall_x[i]);
      }
    }
  }

  void assemble() {
    const auto add = [&](Index from, Index to, double rate) {
      if (rate == 0 || from == to) return;
      matrix_.coeffRef(from, from) += rate;
      matrix_.coeffRef(to, from) -= rate;
    };
    for (Index cell = 0; cell < matrix_.cols(); ++cell) matrix_.coeffRef(cell, cell) = 1;
    for_each_link(add, [&](Index a, Index b, double forth, double back) {
      add(a, b, forth);
      add(b, a, back);
    });
  }

  Rates rates_;
  SparseMatrix matrix_;
  std::shared_ptr<SparseLU> lu_ = std::make_shared<SparseLU>();
  bool solvable_ = false;
  int refinements_ = 0;
};

}  // namespace

std::unique_ptr<Stepper> sparse_stepper(const FiniteDifferences& space) {
  return std::make_unique<Sparse>(space);
}

}  // namespace vfpuq
