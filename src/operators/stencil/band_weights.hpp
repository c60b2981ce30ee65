// The weights of a stencil operator's band.
#pragma once

#include <cstddef>
#include <fdweights/weights/options.hpp>
#include <functional>
#include <new>
#include <span>
#include <vector>

#include "kernels/stencil/band.hpp"
#include "operators/stencil/layout.hpp"

namespace fdw::detail {

/// Aligns to a cache line and initialises nothing, so pages that stay unused take no memory.
template <class T>
struct UntouchedAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), alignment));
  }
  void deallocate(T* data, std::size_t /*count*/) { ::operator delete(data, alignment); }
  void construct(T* /*place*/) {}
  bool operator==(const UntouchedAllocator&) const = default;
};

class BandWeights {
 public:
  BandWeights() = default;
  /// The rows of a formula. If `shared`, the first stands for all the rows of a band of any length.
  BandWeights(const Layout& layout, bool shared, const RowFormula& formula);

  /// The polynomial weights on a mesh, in the same storage. points[i] belongs to row i of the
  /// operator. After an exception nothing has changed.
  void assign(const Layout& layout, const Mesh& mesh, std::span<const double> points, int order,
              Rounding rounding);

  /// Writes weight k of as many rows as `diagonal` holds, from row `first_row` on.
  using Diagonals =
      std::function<void(std::span<double> diagonal, std::size_t k, std::size_t first_row)>;
  /// Gives a band from a formula, that is not shared, new weights: these, times a factor a row.
  void overwrite(const Diagonals& diagonals, std::span<const double> row_factors);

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

  template <class Fill>
  void store(BandShape shape, bool repetitive, const Fill& fill);
  template <class Fill>
  void store_distinct_panels(Fill fill);

  bool shared_ = false;
  BandShape shape_;  ///< if shared, that of the longest stretch that one call of a kernel takes
  std::vector<double, UntouchedAllocator<double>> weights_;
  std::vector<std::size_t> offsets_;
};

}  // namespace fdw::detail
