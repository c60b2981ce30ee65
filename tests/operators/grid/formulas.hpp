// Grid operators beside their matrices, which are built apart from them, entry by entry.
#pragma once

#include <armadillo>
#include <array>
#include <cmath>
#include <complex>
#include <fdweights/armadillo/grid_operator.hpp>
#include <limits>
#include <random>
#include <ranges>
#include <vector>

#include "operators/grid/evaluate.hpp"
#include "operators/support.hpp"

namespace fdw::test::grid {

using Complex = std::complex<double>;
using detail::SweepTuning;

/// A sparse matrix as a plain list, in which entries may repeat.
struct Entry {
  std::size_t row;
  std::size_t column;
  Complex value;
};
using Entries = std::vector<Entry>;

/// A formula, and the same as a sum of products of matrices, whose last factors act first.
struct Twin {
  GridOperator op;
  std::vector<std::vector<Entries>> terms;
  std::size_t largest;  ///< the size of the largest array on the way

  /// With `sizes`, the same on absolute values, which bounds the rounding errors.
  [[nodiscard]] std::vector<Complex> times(const std::vector<Complex>& values, bool sizes) const {
    std::vector<Complex> sum(largest);
    for (const auto& factors : terms) {
      std::vector<Complex> v = values;
      for (const auto& factor : std::views::reverse(factors)) {
        std::vector<Complex> next(largest);
        for (const auto& [row, column, value] : factor) {
          next[row] += sizes ? std::abs(value) * std::abs(v[column]) : value * v[column];
        }
        v = std::move(next);
      }
      for (std::size_t i = 0; i < largest; ++i) sum[i] += v[i];
    }
    return sum;
  }
};

inline Twin operator+(const Twin& a, const Twin& b) {
  Twin sum{a.op + b.op, a.terms, std::max(a.largest, b.largest)};
  sum.terms.insert(sum.terms.end(), b.terms.begin(), b.terms.end());
  return sum;
}

inline Twin operator*(const Twin& a, const Twin& b) {
  Twin product{a.op * b.op, {}, std::max(a.largest, b.largest)};
  for (const auto& left : a.terms) {
    for (const auto& right : b.terms) {
      auto& factors = product.terms.emplace_back(left);
      factors.insert(factors.end(), right.begin(), right.end());
    }
  }
  return product;
}

inline Twin diagonal_twin(const GridOperator& op, const std::vector<Complex>& values) {
  Entries entries(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) entries[i] = {i, i, values[i]};
  return {op, {{entries}}, values.size()};
}

inline Twin number_twin(Complex number, const Extents& shape) {
  return diagonal_twin(number, std::vector(shape.size(), number));
}

/// Any operator of one dimension. Its entries are what it makes of the unit vectors.
template <class Operator>
Twin axis_twin(std::size_t axis, const Operator& d, const Extents& shape) {
  const std::size_t inner = std::array{std::size_t{1}, shape[0], shape[0] * shape[1]}[axis];
  const std::size_t outer = shape.size() / inner / d.columns();
  Entries entries;
  std::vector<double> column(d.rows());
  for (std::size_t j = 0; j < d.columns(); ++j) {
    std::vector<double> unit(d.columns());
    unit[j] = 1;
    d.apply(std::span(column), unit);
    for (std::size_t i = 0; i < d.rows(); ++i) {
      for (std::size_t line = 0; column[i] != 0 && line < inner * outer; ++line) {
        const std::size_t a = line % inner;
        const std::size_t b = line / inner;
        entries.push_back(
            {a + inner * (i + d.rows() * b), a + inner * (j + d.columns() * b), column[i]});
      }
    }
  }
  return {along(axis, d), {{entries}}, inner * outer * std::max(d.rows(), d.columns())};
}

/// Multiples of 1/64, which every type holds exactly.
inline std::vector<Complex> random_values(std::mt19937& random, std::size_t count, bool complex) {
  const auto draw = [&] { return static_cast<double>(random() % 257) / 64 - 2; };
  std::vector<Complex> values(count);
  for (Complex& value : values) value = {draw(), complex ? draw() : 0};
  return values;
}

template <class T>
std::vector<T> values_as(const std::vector<Complex>& values) {
  std::vector<T> result;
  for (const Complex value : values) {
    if constexpr (std::floating_point<T>) {
      result.push_back(static_cast<T>(value.real()));
    } else {
      result.emplace_back(value);
    }
  }
  return result;
}

template <class T>
Twin array_twin(std::mt19937& random, const Extents& shape) {
  const auto values = random_values(random, shape.size(), !std::floating_point<T>);
  return diagonal_twin(coefficient(values_as<T>(values), shape), values);
}

template <class T>
Twin profile_twin(std::mt19937& random, std::size_t axis, const Extents& shape) {
  const auto values = random_values(random, shape[axis], !std::floating_point<T>);
  const std::size_t step = std::array{std::size_t{1}, shape[0], shape[0] * shape[1]}[axis];
  std::vector<Complex> spread(shape.size());
  for (std::size_t i = 0; i < spread.size(); ++i) spread[i] = values[i / step % shape[axis]];
  return diagonal_twin(profile(axis, values_as<T>(values)), spread);
}

/// One application, with its answer by the twin's matrices.
class Trial {
 public:
  Trial(const Twin& twin, const Extents& shape, const ApplyOptions& options, bool complex)
      : op_(twin.op), shape_(shape), options_(options) {
    std::mt19937 random(7);
    const std::size_t count = op_.result_extents(shape).size();
    values_ = random_values(random, shape.size(), complex);
    before_ = random_values(random, count, complex);
    wanted_ = twin.times(values_, false);
    sizes_ = twin.times(values_, true);
    for (std::size_t i = 0; i < count; ++i) {
      wanted_[i] = options.scale * wanted_[i] + options.keep * before_[i];
      sizes_[i] = std::abs(options.scale) * sizes_[i] + std::abs(options.keep * before_[i]);
      if (options.keep == 0.0) before_[i] = std::numeric_limits<double>::quiet_NaN();
    }
  }

  template <class T>
  void check(const SweepTuning& tuning = {}) const {
    const std::vector<T> values = values_as<T>(values_);
    const std::vector<T> before = values_as<T>(before_);
    arma::Col<T> result(before);  // for its alignment
    const GridResult to(std::span(result.memptr(), result.n_elem), op_.result_extents(shape_));
    const GridValues from(values, shape_);
    detail::apply_formula(detail::GridAccess::formula(op_), {&to, 1}, {&from, 1}, options_, tuning);
    const double unit = std::numeric_limits<decltype(std::real(T()))>::epsilon();
    CHECK(wrong_entries({result.begin(), result.end()}, 64 * unit) == 0);
  }

  /// For options that keep nothing and scale by 1.
  void check_matrix() const {
    const auto parts = detail::GridAccess::matrix(op_, shape_);
    REQUIRE(parts[0].starts.size() == before_.size() + 1);
    std::vector<Complex> result(before_.size());
    for (const Complex unit : {Complex(1), Complex(0, 1)}) {
      const Csr<>& part = parts[unit == 1.0 ? 0 : 1];
      for (std::size_t i = 0; i < result.size(); ++i) {
        for (std::size_t k = part.starts[i]; k < part.starts[i + 1]; ++k) {
          result[i] += unit * part.values[k] * values_[part.columns[k]];
        }
      }
    }
    CHECK(wrong_entries(result, 128 * unit_roundoff) == 0);
  }

 private:
  [[nodiscard]] std::size_t wrong_entries(const std::vector<Complex>& result,
                                          double tolerance) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < result.size(); ++i) {
      if (!(std::abs(result[i] - wanted_[i]) <= tolerance * sizes_[i].real())) ++count;
    }
    return count;
  }

  GridOperator op_;
  Extents shape_;
  ApplyOptions options_;
  std::vector<Complex> values_;
  std::vector<Complex> before_;
  std::vector<Complex> wanted_;
  std::vector<Complex> sizes_;
};

inline BasicStencilOperator uniform_stencil(std::size_t points, int order,
                                            const StencilOptions& options = {},
                                            double spacing = 1) {
  return {Uniform{.points = points, .spacing = spacing}, order, options};
}

inline GridOperator uniform_laplacian(const Extents& shape, int accuracy) {
  GridOperator sum;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (shape[axis] > 1)
      sum += along(axis, uniform_stencil(shape[axis], 2, {.accuracy = accuracy}));
  }
  return sum;
}

}  // namespace fdw::test::grid
