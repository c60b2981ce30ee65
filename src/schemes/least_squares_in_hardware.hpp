// Least-squares weights without MPFR, wherever a cheaper precision can be shown to keep their
// digits.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "numbers/double_word.hpp"
#include "schemes/polynomial_fit.hpp"

namespace fdw::detail::schemes {

/// Its storage serves one fit after another, on this many nodes.
class HardwareFit {
 public:
  HardwareFit(std::size_t nodes, std::size_t order, std::size_t degree);

  /// The weights at a point, for nodes that ascend or descend. Returns false if they could not be
  /// confirmed to a few roundoffs of a double.
  bool operator()(std::span<long double> weights, std::span<const double> x, double at);

 private:
  template <class T>
  struct Rung {
    Rung(std::size_t nodes, std::size_t order, std::size_t degree)
        : fit(nodes, order, degree), offsets(nodes) {}

    bool fill(std::span<long double> result, std::span<const double> x, double at, double scale);

    PolynomialFit<T> fit;
    std::vector<T> offsets;
  };

  int order_;
  long double factorial_;
  Rung<double> in_double_;
  Rung<long double> in_long_double_;
  Rung<DoubleWord> in_double_word_;
  std::vector<long double> coarse_;
};

}  // namespace fdw::detail::schemes
