// The kernels and the steppers, at sizes on both sides of every vector and tile boundary.
#include "arrays.hpp"
#include "check.hpp"
#include "vfpuq/finite_differences.hpp"
#include "vfpuq/fourier_hermite.hpp"

namespace vfpuq {
namespace {

constexpr Index kSizes[] = {1, 2, 3, 7, 8, 9, 17, 32, 33, 41, 89};

Matrix plain_product(const Matrix& a, const Matrix& b) {
  Matrix c = Matrix::Zero(a.rows(), b.cols());
  for (Index j = 0; j < b.cols(); ++j) {
    for (Index k = 0; k < a.cols(); ++k) {
      for (Index i = 0; i < a.rows(); ++i) c(i, j) += a(i, k) * b(k, j);
    }
  }
  return c;
}

Matrix stepped(Stepper& stepper, const Space& space, const Vector& field, double h,
               const Matrix& start) {
  Tasks tasks;
  stepper.prepare(field, h, tasks);
  Matrix f = with_rows(start, space.layout.stride);
  stepper.advance(f);
  return f.topRows(space.layout.rows);
}

// P f / eps^2
Matrix collisions(const Space& space, const Vector& field, const Matrix& f) {
  const double dv = space.grid.dv();
  Matrix result = Matrix::Zero(f.rows(), f.cols());
  for (Index i = 0; i < f.rows(); ++i) {
    for (Index j = 0; j + 1 < f.cols(); ++j) {
      const double r = std::exp(-dv * (space.grid.v(j) + dv / 2 - space.epsilon * field[i]) / 2);
      const double flux = (f(i, j + 1) / r - f(i, j) * r) / std::pow(space.epsilon * dv, 2);
      result(i, j) += flux;
      result(i, j + 1) -= flux;
    }
  }
  return result;
}

// A f / eps
Matrix transport(const Space& space, const Matrix& f) {
  const Grid& grid = space.grid;
  Matrix result(f.rows(), f.cols());
  for (Index j = 0; j < grid.nv; ++j) {
    for (Index i = 0; i < grid.nx; ++i) {
      const Index upwind = (i + (grid.v(j) > 0 ? grid.nx - 1 : 1)) % grid.nx;
      result(i, j) = std::abs(grid.v(j)) * (f(i, j) - f(upwind, j)) / (grid.dx() * space.epsilon);
    }
  }
  return result;
}

}  // namespace

TEST(multiply_matches_a_plain_loop) {
  for (const Index rows : kSizes) {
    for (const Index cols : {1, 3, 4, 9}) {
      for (const Index inner : {1, 6}) {
        const Matrix a = with_rows(scattered(rows, inner), padded(rows));
        const Matrix b = scattered(inner, cols, 1);
        Matrix c = Matrix::Ones(a.rows() + 3, cols);
        multiply(c, a, b);
        CHECK_AT_MOST(distance(c.topRows(a.rows()), plain_product(a, b)), 1e-14);
        CHECK(c.bottomRows(3).isOnes(0));
      }
    }
  }
}

TEST(invert_pivots_past_a_zero_diagonal) {
  for (const Index n : kSizes) {
    Matrix a = scattered(n, n);
    a.diagonal().setZero();
    for (Index i = 0; i < n; ++i) a(i, (i + 1) % n) += 12;
    Matrix inverse = with_rows(a, padded(n));
    Inverter invert(n);
    invert(inverse);
    CHECK_AT_MOST(distance(plain_product(inverse.topRows(n), a), Matrix::Identity(n, n)), 1e-13);
    CHECK(inverse.bottomRows(padded(n) - n).isZero(0));
  }
}

TEST(transpose_and_absolute_sum_match_eigen) {
  for (const Index rows : kSizes) {
    for (const Index cols : kSizes) {
      const Matrix from = scattered(rows + 2, cols);
      Matrix to(cols, rows);
      kernels().transpose({to.data(), cols}, {from.data(), from.rows()}, rows, cols);
      CHECK(to == from.topRows(rows).transpose());
      const double sum = kernels().absolute_sum(to.data(), to.size());
      CHECK_AT_MOST(std::abs(sum / to.cwiseAbs().sum() - 1), 1e-14);
    }
  }
}

TEST(finite_difference_steppers_solve_their_equations) {
  const double h = 0.004;
  for (const Index nx : kSizes) {
    for (const Index nv : {1, 2, 7, 10}) {
      const FiniteDifferences space({nx, nv, 5, 3}, 0.4);
      const Vector field = scattered(nx, 1, 2);
      const Matrix start = scattered(nx, nv);
      Matrix f = stepped(*imex_stepper(space), space, field, h, start);
      CHECK_AT_MOST(
          distance(f - h * collisions(space, field, f), start - h * transport(space, start)),
          1e-14);
      for (const auto make : {block_stepper, sparse_stepper}) {
        f = stepped(*make(space), space, field, h, start);
        CHECK_AT_MOST(distance(f + h * (transport(space, f) - collisions(space, field, f)), start),
                      1e-14);
      }
    }
  }
}

TEST(blocks_match_sparse_lu_and_keep_mass_when_stiff) {
  for (const double epsilon : {1.0, 1e-2, 1e-4, 1e-6}) {
    const FiniteDifferences space({19, 41}, epsilon);
    const Vector field = scattered(19, 1, 2);
    const Matrix start = scattered(19, 41).cwiseAbs();
    const Matrix blocks = stepped(*block_stepper(space), space, field, 0.02, start);
    const Matrix sparse = stepped(*sparse_stepper(space), space, field, 0.02, start);
    CHECK_AT_MOST(distance(blocks, sparse), 1e-12);
    CHECK_AT_MOST(std::abs(blocks.sum() / start.sum() - 1), 1e-12);
    CHECK_AT_MOST(std::abs(sparse.sum() / start.sum() - 1), 1e-12);
  }
}

TEST(force_is_the_part_of_the_collisions_that_the_field_adds) {
  const FiniteDifferences space({9, 11}, 0.7);
  const Vector field = scattered(9, 1, 2);
  const Matrix f = scattered(9, 11);
  Matrix forced = space.layout.zero();
  space.force(field, with_rows(f, space.layout.stride), forced);
  const Matrix expected = collisions(space, field, f) - collisions(space, Vector::Zero(9), f);
  CHECK_AT_MOST(distance(forced.topRows(9), expected), 1e-14);
}

TEST(fourier_product_is_the_projection_of_the_pointwise_one) {
  for (const Index nx : {1, 2, 5, 12}) {
    const FourierHermite space({nx, 4}, 1, 2);
    const Layout& layout = space.layout;
    const Vector field = scattered(layout.field, 1);
    const Vector c = scattered(layout.rows, 1, 1);
    const auto value = [](const Vector& series, double x) {
      double sum = series[0];
      for (Index k = 1; 2 * k < series.size(); ++k) {
        const double angle = static_cast<double>(k) * x;
        sum += series[2 * k - 1] * std::cos(angle) + series[2 * k] * std::sin(angle);
      }
      return sum;
    };
    Vector samples(layout.density);
    for (Index i = 0; i < layout.density; ++i) {
      const double x = 2 * kPi * static_cast<double>(i) / static_cast<double>(layout.density);
      samples[i] = value(field, x) * value(c, x);
    }
    Matrix expected = layout.zero();
    space.add_maxwellian(samples, expected);
    CHECK_AT_MOST(distance(plain_product(space.product(field), c), expected.col(0)), 1e-13);
  }
}

TEST(an_updated_spectral_stepper_matches_a_fresh_one) {
  for (const double epsilon : {10.0, 1.0, 0.05, 1e-6}) {
    const FourierHermite space({10, 4}, epsilon, 12);
    const Vector field = 0.1 * scattered(space.layout.field, 1);
    const Matrix start = scattered(space.layout.rows, 12);
    for (const double change : {0.0, 1e-9, 1e-3, 0.02, 5.0}) {
      for (const double h : {0.01, 0.02}) {
        const Vector changed = field + change * scattered(space.layout.field, 1, 1);
        Tasks tasks;
        const auto stepper = spectral_stepper(space);
        stepper->prepare(field, 0.01, tasks);
        stepper->update(changed, h, tasks);
        Matrix f = with_rows(start, space.layout.stride);
        stepper->advance(f);
        const Matrix fresh = stepped(*stepper, space, changed, h, start);
        CHECK_AT_MOST(distance(f.topRows(space.layout.rows), fresh), 1e-14);
      }
    }
  }
}

TEST(spectral_stepper_solves_its_equation) {
  const double h = 0.01;
  for (const Index nx : {1, 2, 7, 8, 41}) {
    for (const Index hermite : {2, 9}) {
      const FourierHermite space({nx, 4, 5}, 0.3, hermite);
      const Layout& layout = space.layout;
      const Vector field = scattered(layout.field, 1, 2);
      const Matrix start = scattered(layout.rows, hermite);
      const Matrix c =
          with_rows(stepped(*spectral_stepper(space), space, field, h, start), layout.stride);
      Matrix rate = layout.zero();
      space.force(field, c, rate);
      for (Index k = 0; k < hermite; ++k) {
        rate.col(k) -= static_cast<double>(k) / (0.3 * 0.3) * c.col(k);
        if (k == 0) continue;
        space.add_derivative(&rate(0, k), &c(0, k - 1), -std::sqrt(k) / 0.3);
        space.add_derivative(&rate(0, k - 1), &c(0, k), -std::sqrt(k) / 0.3);
      }
      CHECK_AT_MOST(distance((c - h * rate).topRows(layout.rows), start), 1e-14);
    }
  }
}

}  // namespace vfpuq
