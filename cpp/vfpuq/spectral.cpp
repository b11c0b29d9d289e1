// (I - h L) c = r in the Fourier-Hermite basis. With a = h / eps, row k reads
//   (1 + k h / eps^2) c_k + a sqrt(k) (D - E) c_{k-1} + a sqrt(k + 1) D c_{k+1} = r_k.
// Elimination from the last mode down gives c_k = y_k + X_k c_{k-1}, where
//   S_k = 1 + k h / eps^2 + a sqrt(k + 1) D X_{k+1},   X_k = -a sqrt(k) S_k^-1 (D - E),
//   y_k = S_k^-1 (r_k - a sqrt(k + 1) D y_{k+1}).
// As eps -> 0, S_0 -> 1 - h D (D - E): the drift-diffusion step, reached without cancellation.
//
// Factorising costs some 25 solves, so a field that has changed by dE keeps the old resolvent
// R = (I - h L)^-1, and sums to rounding
//   c = R r + G R r + G^2 R r + ...,   G = R h (L(E + dE) - L(E)).
#include <algorithm>
#include <cmath>

#include "vfpuq/fourier_hermite.hpp"

namespace vfpuq {
namespace {

constexpr double kSlowestSeries = 0.02;  // the bound on |G| above which factorising is cheaper

class Spectral final : public Stepper {
 public:
  explicit Spectral(const FourierHermite& space)
      : space_(space),
        inverses_(space.layout.cols, Matrix(space.layout.stride, space.layout.rows)),
        couplings_(inverses_),
        invert_(space.layout.rows) {}

  void prepare(const Vector& field, double h, Tasks& tasks) override {
    const Index n = space_.layout.rows;
    a_ = h / space_.epsilon;
    frozen_ = field;
    contraction_ = 0;
    Matrix drift = space_.product(field);  // E - D
    for (Index m = 0; m < n; ++m) {
      const Vector unit = Vector::Unit(n, m);
      space_.add_derivative(&drift(0, m), unit.data(), -1);
    }
    for (Index k = space_.layout.cols - 1; k >= 0; --k) {
      tasks.check();
      Matrix& block = inverses_[k];
      block.setZero();
      block.diagonal().setConstant(1 + static_cast<double>(k) * a_ / space_.epsilon);
      if (k + 1 < space_.layout.cols) {
        const double scale = a_ * a_ * static_cast<double>(k + 1);
        for (Index m = 0; m < n; ++m) {
          space_.add_derivative(&block(0, m), &couplings_[k + 1](0, m), scale);
        }
      }
      invert_(block);
      if (k > 0) multiply(couplings_[k], block, drift);
    }
  }

  // With no field, transport is skew and collisions damp, which gives |G| <= gain max|dE|.
  void update(const Vector& field, double h, Tasks& tasks) override {
    const double gain = std::min(std::sqrt(h) / 2, a_ * std::sqrt(space_.layout.cols));
    const Vector change = field - frozen_;
    const double margin = 1 - gain * frozen_.lpNorm<1>();
    contraction_ = gain * change.lpNorm<1>() / margin;
    if (h / space_.epsilon == a_ && margin > 0 && contraction_ < kSlowestSeries) {
      change_ = space_.product(change);
    } else {
      prepare(field, h, tasks);
    }
  }

  void advance(Matrix& f) const override {
    solve(f);
    if (contraction_ == 0) return;
    const auto size = [](const Matrix& c) { return kernels().absolute_sum(c.data(), c.size()); };
    const double rounding = 1e-16 * size(f);
    Matrix term = f;
    Matrix next(f.rows(), f.cols());
    while (contraction_ * size(term) > rounding) {
      next.col(0).setZero();
      multiply(next.rightCols(f.cols() - 1), change_, term.leftCols(f.cols() - 1));
      for (Index k = 1; k < f.cols(); ++k) next.col(k) *= a_ * std::sqrt(k);
      solve(next);
      f += next;
      term.swap(next);
    }
  }

 private:
  // f <- R f
  void solve(Matrix& f) const {
    Vector work(f.rows());
    for (Index k = f.cols() - 1; k >= 0; --k) {
      work = f.col(k);
      if (k + 1 < f.cols()) {
        space_.add_derivative(work.data(), &f(0, k + 1), -a_ * std::sqrt(k + 1));
      }
      multiply(f.col(k), inverses_[k], work);
    }
    for (Index k = 1; k < f.cols(); ++k) {
      multiply(work, couplings_[k], f.col(k - 1));
      f.col(k) += a_ * std::sqrt(k) * work;
    }
  }

  const FourierHermite& space_;
  std::vector<Matrix> inverses_;   // S_k^-1
  std::vector<Matrix> couplings_;  // X_k / (a sqrt(k))
  Inverter invert_;
  double a_ = 0;
  Vector frozen_;           // the field of the factorisation
  Matrix change_;           // multiplication by dE
  double contraction_ = 0;  // a bound on |G|
};

}  // namespace

std::unique_ptr<Stepper> spectral_stepper(const FourierHermite& space) {
  return std::make_unique<Spectral>(space);
}

}  // namespace vfpuq
