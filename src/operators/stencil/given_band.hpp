// A band whose rows come from a formula, laid out as the kernels want it.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/stencil/band.hpp"
#include "operators/stencil/layout.hpp"

namespace fdw::detail {

class GivenBand {
 public:
  /// If `shared`, the first row stands for all the rows of a band of any length.
  GivenBand(const Layout& layout, bool shared, const RowFormula& formula);

  [[nodiscard]] bool shared() const { return shared_; }
  /// The row's first weight. The others follow at a stride of panel_rows.
  [[nodiscard]] const double* row(std::size_t r) const {
    return shared_ ? weights_.data() : view(shape_.rows).row(r);
  }
  /// result[r] = sum_k weight(r, k) values[r + k], for the band's `rows` rows.
  void multiply(double* result, const double* values, std::size_t rows) const;

 private:
  [[nodiscard]] BandView view(std::size_t rows) const {
    return {{rows, shape_.width}, weights_.data(), offsets_.data()};
  }

  bool shared_;
  BandShape shape_;  ///< if shared, that of the longest stretch that one call of a kernel takes
  std::vector<double> weights_;
  std::vector<std::size_t> offsets_;
};

}  // namespace fdw::detail
