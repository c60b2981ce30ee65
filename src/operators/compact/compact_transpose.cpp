#include "operators/compact/compact_transpose.hpp"

#include <vector>

#include "operators/axis_kind.hpp"
#include "operators/boundary/row_algebra.hpp"
#include "operators/compact/banded_lu.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw::detail {
namespace {

class CompactTranspose final : public AxisKind {
 public:
  CompactTranspose(const CompactSides& sides, std::size_t coupling, std::optional<double> period)
      : AxisKind({.rows = sides.left.rows(), .columns = sides.left.rows(), .period = period}),
        lu_(rows_transposed(sides.left, facts_.columns), coupling, period.has_value()),
        right_(sides.right) {}

  void apply(const Lines& lines) const override {
    const FloatingPointScope scope;
    const std::size_t n = facts_.rows;
    std::vector<double> line(n), solved(n);
    for (std::size_t l = 0; l < lines.values().lines(); ++l) {
      lines.gather({line.data(), n, 1}, l);
      for (std::size_t i = 0; i < n; ++i) solved[lu_.position(i)] = line[i];
      lu_.solve<double>(solved);
      line.assign(n, 0);
      for (std::size_t i = 0; i < n; ++i)
        spread_row<double>(line, solved[lu_.position(i)], right_, i);
      lines.scatter({line.data(), n, 1}, l);
    }
  }

 private:
  BandedLu lu_;
  Csr<> right_;
};

}  // namespace

BasicAxisOperator compact_transpose(const CompactSides& sides, std::size_t coupling,
                                    std::optional<double> period) {
  return AxisAccess::make<CompactTranspose>(sides, coupling, period);
}

}  // namespace fdw::detail
