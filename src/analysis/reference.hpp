// Everything exact that a row of weights is measured against.
#pragma once

#include <fdweights/analysis/errors.hpp>
#include <span>
#include <vector>

#include "analysis/interpolant.hpp"
#include "analysis/reference_weights.hpp"

namespace fdw::detail {

/// A test function, and the size of each of its derivatives over all of a matrix's points.
struct Trial {
  Trial(TestFunction tried, std::span<const double> points, int highest_order);

  TestFunction function;
  std::vector<Mpfr> scales;  ///< by order; 1 for a derivative that is zero at every point
};

/// A function at the nodes, rounded to double.
struct Samples {
  Samples(TestFunction function, const ExactNodes& nodes);

  std::vector<double> values;
  std::vector<Mpfr> roundings;  ///< each value, less the true one
};

/// One point and one order.
class ReferenceRow {
 public:
  /// `derivative` is the function's, `interpolated` the interpolant's. `samples` is not copied.
  ReferenceRow(std::vector<ReferenceWeight> weights, const Samples& samples, Mpfr derivative,
               const Mpfr& interpolated, Mpfr scale);

  [[nodiscard]] Errors errors_of(MatrixView<const double> row) const;
  /// For a row that a method could not produce.
  [[nodiscard]] Errors out_of_range() const;

 private:
  [[nodiscard]] double relative(const Mpfr& error) const { return to_double(abs(error) / scale_); }
  [[nodiscard]] Mpfr effect_of_roundings() const;

  std::vector<ReferenceWeight> weights_;
  const Samples* samples_;
  Mpfr derivative_;
  Mpfr scale_;
  ReferenceWeight largest_;
  Errors unavoidable_;
};

/// Safe to call from many threads.
class ExactReference {
 public:
  /// `trial` is not copied. With a period, the nodes are their copies nearest the first point.
  ExactReference(std::span<const double> nodes, std::span<const double> points, const Trial& trial,
                 std::optional<double> period = {});

  /// One row for each order, at one of the points. The rows must not outlive this object.
  [[nodiscard]] std::vector<ReferenceRow> rows(double z, std::span<const int> orders) const;

 private:
  const Trial* trial_;
  Samples samples_;
  Interpolant interpolant_;
  ReferenceWeights weights_;
};

/// Raises each of `worst` to the same error of `row`, where that is larger.
void keep_worst(Errors& worst, const Errors& row);

}  // namespace fdw::detail
