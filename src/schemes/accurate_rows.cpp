#include "schemes/accurate_rows.hpp"

#include <algorithm>
#include <fdweights/detail/weights/checks.hpp>
#include <map>

#include "numbers/checked_by_double.hpp"
#include "schemes/scheme.hpp"
#include "support/parallel.hpp"

namespace fdw::detail::schemes {
namespace {

/// Past this, double and long double may both drop the same small term, and agree by mistake.
constexpr long most_guard_bits_in_hardware = 48;

long guard_bits_of(const MatrixFormula& formula) {
  return formula.guard_bits + length_spread(formula.nodes, formula.ascending, formula.points);
}

/// Rows in Mpfr, which share what has been prepared at each precision.
class SettledRows {
 public:
  explicit SettledRows(const MatrixFormula& formula)
      : formula_(formula),
        target_(std::max(finest_precision(formula.nodes), finest_precision(formula.points))),
        guard_bits_(guard_bits_of(formula)) {}

  std::vector<Mpfr> row(std::size_t i) {
    const auto compute = [&](Precision precision) {
      RowFormula<Mpfr>& fill = prepared_[precision];
      if (!fill) fill = formula_.in_mpfr(precision);
      std::vector<Mpfr> values(formula_.nodes.size());
      if (!fill(i, values)) values.clear();
      return values;
    };
    auto values = settle(compute, target_, guard_bits_);
    if (!values) fail_at_pole(describe(formula_.points[i]));
    return std::move(*values);
  }

 private:
  const MatrixFormula& formula_;
  Precision target_;
  long guard_bits_;
  std::map<Precision, RowFormula<Mpfr>> prepared_;
};

/// Row i, widened. It is empty if the formula failed.
template <std::floating_point Part>
std::vector<long double> hardware_row(const RowFormula<Wide<Part>>& fill, std::size_t i,
                                      std::size_t length) {
  std::vector<Wide<Part>> values(length);
  if (!fill(i, values)) return {};
  std::vector<long double> row(length);
  for (std::size_t j = 0; j < length; ++j) row[j] = values[j].narrow();
  return row;
}

/// Fills the rows that pass their check, and marks them. Rows out of range do not pass.
void fill_in_hardware(MatrixView<double> result, const MatrixFormula& formula,
                      std::span<char> done) {
  const Precision data = Precision::from_bits(128);
  const auto in_double = formula.in_double(data);
  const auto in_long_double = formula.in_long_double(data);
  parallel_for(result.rows, result.rows * result.columns > 4'000, [&](std::size_t i) {
    const auto coarse = hardware_row(in_double, i, result.columns);
    const auto fine = hardware_row(in_long_double, i, result.columns);
    if (coarse.empty() || fine.empty() || !confirmed_by_double(fine, coarse)) return;
    for (std::size_t j = 0; j < fine.size(); ++j) result(i, j) = static_cast<double>(fine[j]) + 0.0;
    require_in_range(result.row_range(i, 1), formula.order, to_double(formula.points[i]));
    done[i] = 1;
  });
}

}  // namespace

void fail_at_pole(const std::string& point) {
  fail(ErrorCode::singular, "the interpolant has a pole at ", point,
       "; evaluate elsewhere, or give barycentric weights that alternate in sign");
}

void fill_accurately(MatrixView<double> result, const MatrixFormula& formula) {
  std::vector<char> done(result.rows, 0);
  if (guard_bits_of(formula) <= most_guard_bits_in_hardware) {
    fill_in_hardware(result, formula, done);
  }
  SettledRows rows(formula);
  for (std::size_t i = 0; i < result.rows; ++i) {
    if (done[i] != 0) continue;
    store_row(result.row_range(i, 1), rows.row(i), formula.order, to_double(formula.points[i]));
  }
}

void fill_accurately(MatrixView<Mpfr> result, const MatrixFormula& formula) {
  SettledRows rows(formula);
  for (std::size_t i = 0; i < result.rows; ++i) {
    store_row(result.row_range(i, 1), rows.row(i), formula.order, to_double(formula.points[i]));
  }
}

}  // namespace fdw::detail::schemes
