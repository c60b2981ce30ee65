// Several grid operators that take several fields to several results, in one pass through memory.
// Armadillo's types need <fdweights/fdweights.hpp> or <fdweights/armadillo/grid_operator.hpp>.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/grid_array.hpp>
#include <fdweights/operators/grid_operator.hpp>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

namespace fdw {

namespace detail {
struct SystemAccess;
}  // namespace detail

/// A matrix of grid operators: result i is the sum over j of operator (i, j) applied to field j.
/// A derivative that several operators take of one field is computed once. The fields and the
/// results may all have different shapes. Threads may share a system, and copies are cheap.
class FDW_API GridSystem {
 public:
  /// A row for each result, with an operator for each field; write 0 for a field that a row does
  /// not use. Throws an Error if there are none, or if the rows differ in length.
  GridSystem(std::initializer_list<std::initializer_list<GridOperator>> rows);
  /// The same, for rows that are counted at run time.
  explicit GridSystem(const std::vector<std::vector<GridOperator>>& rows);

  /// Shares the other's parts. There are no moves, so that no system is ever left empty.
  GridSystem(const GridSystem&) = default;
  /// Shares the other's parts.
  GridSystem& operator=(const GridSystem&) = default;
  ~GridSystem() = default;

  /// The number of fields, which is that of the columns.
  [[nodiscard]] std::size_t fields() const;
  /// The number of results, which is that of the rows.
  [[nodiscard]] std::size_t results() const;

  /// The extents of each result, from those of each field. A row of zeros gives those of the field
  /// with its own number, or else of the last. Throws an Error if the fields do not fit.
  [[nodiscard]] std::vector<Extents> result_extents(const std::vector<Extents>& extents) const;

  /// results = scale * (L fields) + keep * results, for arrays that all have one type of entry. A
  /// result of another size is resized, unless it is kept or is also read. A result may overlap a
  /// field or a changing coefficient, but no other result. After an Error the results are as they
  /// were.
  void apply(std::span<const GridResult> results, std::span<const GridValues> fields,
             const ApplyOptions& options = {}) const;
  /// The same, for arrays listed in braces.
  void apply(std::initializer_list<GridResult> results, std::initializer_list<GridValues> fields,
             const ApplyOptions& options = {}) const {
    apply(std::span(results), std::span(fields), options);
  }

  /// The block matrix, for fields with these extents. Its columns take the fields in turn and its
  /// rows the results, each with the first index running fastest. Throws an Error for complex
  /// coefficients, and past max_grid_entries.
  [[nodiscard]] Csr<> csr(const std::vector<Extents>& extents) const;
  /// The same as an arma::SpMat<T>. Complex coefficients need T = std::complex<double>.
  template <class T = double, std::same_as<std::vector<Extents>> List>
  [[nodiscard]] auto sparse(const List& extents) const {
    return detail::ArmadilloGrid<T>::sparse(*this, extents);
  }
  /// The same, for extents listed in braces.
  template <class T = double>
  [[nodiscard]] auto sparse(std::initializer_list<Extents> extents) const {
    return sparse<T>(std::vector(extents));
  }
  /// The same, for fields that all have these extents.
  template <class T = double>
  [[nodiscard]] auto sparse(const Extents& extents) const {
    return sparse<T>(std::vector(fields(), extents));
  }

 private:
  friend struct detail::SystemAccess;

  std::shared_ptr<const detail::Formula> formula_;
};

namespace detail {

/// What the front ends need beside the public members.
struct FDW_API SystemAccess {
  static const Formula& formula(const GridSystem& system) { return *system.formula_; }
  /// The real and the imaginary part of the matrix.
  static std::array<Csr<>, 2> matrix(const GridSystem& system, const std::vector<Extents>& extents);
};

}  // namespace detail
}  // namespace fdw
