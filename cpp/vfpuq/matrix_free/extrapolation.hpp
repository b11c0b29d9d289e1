// High order in time from first-order substeps. A step of order p is crossed with 1, 2, ..., p
// substeps, and the results are extrapolated to substeps of no length. Leaving out the first of
// them gives order p - 1, and the difference estimates the error.
//
// Samples follow one shared plan of steps, which keeps the solution smooth in its parameters. Only
// a step that proves too long for a sample is split, for that sample alone. The crossings of
// a step are independent, so a crew shares them.
//
// Every crossing of a step that spans many plasma periods wipes out the oscillation, and they
// agree. A seed that will grow may be below the tolerance too. So until collisions have damped the
// oscillation, the steps must follow it, whatever their estimates say.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "vfpuq/crew.hpp"
#include "vfpuq/matrix_free/equation.hpp"
#include "vfpuq/parallel.hpp"

namespace vfpuq::matrix_free {

// The weights of this order add up to 1,000 in size, and amplify rounding as much.
constexpr Index kHighestOrder = 7;
constexpr Index kLargestCrew = 4;  // whose members cross in 7, 6 + 1, 5 + 2 and 4 + 3 substeps

// An order of 0 leaves the way to `end` to the step control.
struct Step {
  double end;
  Index order;
};

struct Control {
  double tolerance;  // for the relative error of a step that is chosen
  double limit;      // above which a planned step is split
  double budget;     // of substeps for one sample
};

class Extrapolation {
 public:
  // Sees each step that is taken: its start, the step, and the states at both ends. It returns
  // whether to go on.
  using Observer = std::function<bool(double begin, const Step&, const Matrix&, const Matrix&)>;

  explicit Extrapolation(const Space& space);

  // Names the sample of the next run, and the crew that does it.
  void set(const Sample& sample, Crew& crew);
  // Follows the plan from t = 0. It stops early if the budget runs out or the steps vanish.
  void run(Matrix& state, const std::vector<Step>& plan, const Control& control, Tasks& tasks,
           const Observer& observe);

  [[nodiscard]] Equation& equation() { return equations_.front(); }
  [[nodiscard]] double substeps() const { return substeps_; }
  [[nodiscard]] double peak() const;

 private:
  void depart(const Matrix& state, double t);
  // The lowest order for a step from t to `end`; above kHighestOrder if the step is too long.
  [[nodiscard]] Index least_order(double t, double end) const;
  // Crosses h until there are `order` results, extrapolates into next_, and returns the error.
  double attempt(const Matrix& state, double h, Index order);
  // The lowest order that meets the tolerance, or 0, and the error of the last order tried.
  std::pair<Index, double> lowest_order(const Matrix& state, double h, Index least,
                                        double tolerance);

  const Space& space_;
  Crew* crew_ = nullptr;
  Tasks* tasks_ = nullptr;
  double frequency_ = 0;            // of plasma oscillations, or 0 if they are overdamped
  double damping_ = 0;              // their rate of decay by collisions
  std::deque<Equation> equations_;  // one for each member
  Departure departure_;
  std::vector<Matrix> crossings_;
  Index crossed_ = 0;  // how many of them hold the present step
  Matrix next_;
  double unit_ = 1;  // keeps squares in range
  double substeps_ = 0;
};

}  // namespace vfpuq::matrix_free
