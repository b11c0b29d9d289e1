// What all the samples of a problem share, in one dimension or two.
//
// f = sum_pq c_pq(x, y) He_p(v_x) He_q(v_y) M(v) / sqrt(p! q!) over the degrees p + q < hermite.
// The rows of a state go by degree, and within one by q. In one dimension q is 0.
#pragma once

#include <array>
#include <vector>

#include "vfpuq/matrix_free/modes.hpp"

namespace vfpuq::matrix_free {

struct Space {
  Modes modes;
  Index hermite = 0;
  std::vector<double> lengths = {2 * kPi};  // one per dimension
  Modes field;
  // The transient part of the field is a Chebyshev series in t between each two breaks.
  Modes transient;
  Index terms = 0;
  std::vector<double> breaks;

  [[nodiscard]] Index dims() const { return static_cast<Index>(lengths.size()); }
  // The number of rows below a degree, and so the first row of that degree.
  [[nodiscard]] Index below(Index degree) const {
    return dims() == 1 ? degree : degree * (degree + 1) / 2;
  }
  [[nodiscard]] Index width(Index degree) const { return dims() == 1 ? 1 : degree + 1; }
  [[nodiscard]] Index rows() const { return below(hermite); }
  [[nodiscard]] Matrix zero() const { return modes.zero(rows()); }
  [[nodiscard]] Index panels() const {
    return breaks.empty() ? 0 : static_cast<Index>(breaks.size()) - 1;
  }

  // The wave vector of each entry of a row, with a column per dimension. The padding is zero.
  [[nodiscard]] Matrix wave_vectors() const {
    Matrix vectors = Matrix::Zero(modes.half(), dims());
    for (Index i = 0; i < modes.count(); ++i) {
      const std::array<Index, 2> numbers = {modes.along_x(i), modes.along_y(i)};
      for (Index axis = 0; axis < dims(); ++axis) {
        vectors(i, axis) = 2 * kPi * static_cast<double>(numbers.at(axis)) / lengths[axis];
      }
    }
    return vectors;
  }
  [[nodiscard]] Vector wavenumbers() const { return wave_vectors().rowwise().norm(); }
};

// 1 / value, and 0 for 0.
inline Vector inverse_or_zero(const Vector& values) {
  return (values.array() == 0).select(0.0, values.array().inverse());
}

}  // namespace vfpuq::matrix_free
