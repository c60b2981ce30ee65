#include "operators/axis_algebra.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/operators/dense_operator.hpp>
#include <fdweights/support/error.hpp>
#include <functional>
#include <map>
#include <optional>

#include "operators/axis_kind.hpp"
#include "operators/boundary/row_algebra.hpp"
#include "operators/stencil/stencil_rows.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw::detail {
namespace {

using AxisTerms = std::vector<std::pair<double, BasicAxisOperator>>;
/// A row's weights by column.
using RowMap = std::map<std::size_t, double>;

/// The shortest run of columns, round the end if need be, that holds a row.
Footprint footprint_around(const RowMap& row, std::size_t columns) {
  if (row.empty()) return {0, 1};
  Footprint shortest{0, columns + 1};
  std::size_t before = row.rbegin()->first;
  for (const auto& [column, weight] : row) {
    const std::size_t width = (before + columns - column) % columns + 1;
    if (width < shortest.width) shortest = {static_cast<NodeIndex>(column), width};
    before = column;
  }
  return shortest;
}

/// Nothing if a row is too wide for a stencil.
std::optional<BasicAxisOperator> as_stencil(const AxisFacts& facts,
                                            const std::function<RowMap(std::size_t)>& row_of) {
  const auto footprint = [&](std::size_t i) { return footprint_around(row_of(i), facts.columns); };
  const RowRange shared = facts.shared_rows;
  for (std::size_t i = 0; i < facts.rows;
       i += i == shared.first ? std::max(shared.count, 1UL) : 1) {
    if (footprint(i).width > max_width) return std::nullopt;
  }
  const auto formula = [&](std::span<double> weights, std::size_t i, Footprint on) {
    std::ranges::fill(weights, 0.0);
    for (const auto& [column, weight] : row_of(i)) {
      weights[(column + facts.columns - static_cast<std::size_t>(on.first)) % facts.columns] =
          weight;
    }
  };
  return stencil_operator({facts, footprint, formula});
}

class SumKind final : public AxisKind {
 public:
  SumKind(const AxisFacts& facts, AxisTerms terms) : AxisKind(facts), terms_(std::move(terms)) {}

  void apply(const Lines& lines) const override {
    const std::size_t all = lines.values().lines();
    const std::size_t most = std::min<std::size_t>(all, 64);
    Matrix<double> values(facts_.columns, most), term(facts_.rows, most), sum(facts_.rows, most);
    MatrixView<double> f = values.view(), g = term.view(), total = sum.view();
    for (std::size_t first = 0; first < all; first += most) {
      f.columns = g.columns = total.columns = std::min(most, all - first);
      lines.gather(f, first);
      std::fill_n(total.data, total.rows * total.columns, 0.0);
      for (const auto& [factor, d] : terms_) {
        d.apply(g, f);
        for (std::size_t k = 0; k < g.rows * g.columns; ++k) total.data[k] += factor * g.data[k];
      }
      lines.scatter(total, first);
    }
  }

  [[nodiscard]] std::optional<BasicAxisOperator> transpose() const override {
    AxisTerms turned = terms_;
    for (auto& [factor, d] : turned) d = axis_transpose(d);
    return axis_sum(std::move(turned));
  }

 private:
  AxisTerms terms_;
};

}  // namespace

BasicAxisOperator axis_sum(AxisTerms terms) {
  const FloatingPointScope scope;
  const BasicAxisOperator& first = terms.front().second;
  AxisFacts facts{.rows = first.rows(), .columns = first.columns(), .period = first.period()};
  bool local = true;
  std::size_t begin = 0;
  std::size_t end = facts.rows;
  for (const auto& [factor, d] : terms) {
    if (!std::isfinite(factor)) {
      fail(ErrorCode::not_finite, "an operator is multiplied by ", factor,
           "; give a finite number");
    }
    if (d.rows() != facts.rows || d.columns() != facts.columns) {
      fail(ErrorCode::shape_mismatch, "one operator is ", facts.rows, " x ", facts.columns,
           " and another ", d.rows(), " x ", d.columns(), "; add only operators of one shape");
    }
    if (d.period() != facts.period) facts.period.reset();
    local = local && facts_of(d).local;
    begin = std::max(begin, shared_rows(d).first);
    end = std::min(end, shared_rows(d).first + shared_rows(d).count);
  }
  const auto row_of = [&](std::size_t i) {
    RowMap row;
    for (const auto& term : terms) {
      AxisAccess::kind(term.second).visit_rows({i, 1}, [&](auto columns, auto weights) {
        for (std::size_t k = 0; k < columns.size(); ++k) row[columns[k]] += term.first * weights[k];
      });
    }
    return row;
  };
  AxisFacts banded = facts;
  if (begin < end) banded.shared_rows = {begin, end - begin};
  if (auto stencil = local ? as_stencil(banded, row_of) : std::nullopt) return *stencil;
  return AxisAccess::make<SumKind>(facts, std::move(terms));
}

BasicAxisOperator axis_transpose(const BasicAxisOperator& d) {
  if (auto own = AxisAccess::kind(d).transpose()) return *own;
  const AxisFacts facts{.rows = d.columns(), .columns = d.rows(), .period = d.period()};
  const Csr<> rows = d.csr();
  if (facts_of(d).local) {
    const Csr<> turned = rows_transposed(rows, d.columns());
    const auto row_of = [&](std::size_t i) {
      RowMap row;
      for (std::size_t k = turned.starts[i]; k < turned.starts[i + 1]; ++k) {
        row[turned.columns[k]] = turned.values[k];
      }
      return row;
    };
    if (auto stencil = as_stencil(facts, row_of)) return *stencil;
  }
  Matrix<double> entries(facts.rows, facts.columns);
  for (std::size_t i = 0; i < d.rows(); ++i) {
    spread_row<double>({&entries(0, i), facts.rows}, 1, rows, i);
  }
  return BasicDenseOperator(entries.view());
}

}  // namespace fdw::detail
