// Rows of integrals, outwards from the lower limit. Doubles are tried in long double, and only a
// row whose terms cancel there goes to Mpfr.
#include <algorithm>
#include <limits>
#include <numeric>

#include "schemes/integrals.hpp"
#include "schemes/running_integrals.hpp"

namespace fdw::detail::schemes {
namespace {

/// The step from the limit of one row to that of the next. The first on each side starts afresh.
struct Piece {
  std::size_t row;
  const Mpfr* start;
};

std::vector<Piece> pieces_for(const Integrals& integrals, std::vector<std::size_t> rows) {
  const std::vector<Mpfr>& limits = integrals.limits;
  std::ranges::sort(rows, [&](std::size_t a, std::size_t b) { return limits[a] < limits[b]; });
  const auto upwards = std::ranges::partition_point(
      rows, [&](std::size_t i) { return limits[i] <= integrals.from; });
  std::reverse(rows.begin(), upwards);
  std::vector<Piece> pieces;
  pieces.reserve(rows.size());
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    const bool first = row == rows.begin() || row == upwards;
    pieces.push_back({*row, first ? &integrals.from : &limits[row[-1]]});
  }
  return pieces;
}

template <Real W>
double count_terms(const RunningIntegrals<W>& running, const Integrals& integrals,
                   std::span<const Piece> pieces) {
  constexpr double most_in_a_rule = 100'000;
  double points = 0;
  for (const Piece& piece : pieces) {
    const double count = running.points_between(*piece.start, integrals.limits[piece.row]);
    if (!(count <= most_in_a_rule)) {
      fail(ErrorCode::limit_exceeded, "the weight changes too much from ", describe(*piece.start),
           " to ", describe(integrals.limits[piece.row]), "; choose limits nearer the nodes");
    }
    points += count;
  }
  return points * static_cast<double>(integrals.nodes.size());
}

template <Real W>
void advance(RunningIntegrals<W>& running, const Integrals& integrals, const Piece& piece) {
  if (piece.start == &integrals.from) running.restart();
  running.add(*piece.start, integrals.limits[piece.row]);
}

template <WeightedScalar T>
void settle_rows(MatrixView<T> result, const Integrals& integrals, std::span<const Piece> pieces) {
  if (pieces.empty()) return;
  std::vector<Mpfr> points = integrals.limits;
  points.push_back(integrals.from);
  const long guard_bits = length_spread(integrals.nodes, integrals.ascending, points);
  const Precision usual = Precision::from_bits(2 * (integrals.target.bits() + 64 + guard_bits));
  require_affordable_integrals(
      count_terms(RunningIntegrals<Mpfr>(integrals, usual, usual.bits()), integrals, pieces),
      usual);

  const std::size_t n = integrals.nodes.size();
  const auto compute = [&](Precision precision) {
    RunningIntegrals<Mpfr> running(integrals, precision, precision.bits());
    std::vector<Mpfr> rows;
    rows.reserve(pieces.size() * n);
    for (const Piece& piece : pieces) {
      advance(running, integrals, piece);
      rows.insert(rows.end(), running.sums().begin(), running.sums().end());
    }
    return rows;
  };
  const auto rows = settle(compute, integrals.target, guard_bits);
  if (!rows) {
    fail(ErrorCode::limit_exceeded,
         "these integrals are too ill-conditioned for floating point; use exact fractions");
  }
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    store_integrals(result.row_range(pieces[k].row, 1), std::span(*rows).subspan(k * n, n),
                    integrals.target);
  }
}

/// False if cancellation has eaten too many of the bits that long double has to spare.
bool store_unless_cancelled(MatrixView<double> row, std::span<const long double> sums,
                            std::span<const long double> sizes) {
  constexpr long double noise = 16 * std::numeric_limits<long double>::epsilon();
  long double largest = 0;
  for (std::size_t j = 0; j < sums.size(); ++j) {
    if (!std::isfinite(sizes[j])) require_integrals_in_range(HUGE_VAL);
    largest = std::max(largest, std::abs(sums[j]));
    row(0, j) = std::abs(sums[j]) > noise * sizes[j] ? static_cast<double>(sums[j]) + 0.0 : 0.0;
  }
  const long double doubt = noise * std::ranges::max(sizes);
  const bool surely_overflows = largest - 0x1p20L * doubt > std::numeric_limits<double>::max();
  if (doubt > 0x1p-54L * largest && !surely_overflows) return false;
  require_integrals_in_range(static_cast<double>(largest));
  return true;
}

std::vector<Piece> pieces_for_all(const Integrals& integrals) {
  std::vector<std::size_t> rows(integrals.limits.size());
  std::iota(rows.begin(), rows.end(), std::size_t{0});
  return pieces_for(integrals, std::move(rows));
}

}  // namespace

void integrate_polynomials(MatrixView<double> result, const Integrals& integrals) {
  const std::vector<Piece> pieces = pieces_for_all(integrals);
  if (std::numeric_limits<long double>::digits < 64) return settle_rows(result, integrals, pieces);
  RunningIntegrals<long double> running(integrals, Precision::from_bits(128), 62);
  require_affordable_integrals(count_terms(running, integrals, pieces), integrals.target);
  std::vector<std::size_t> cancelled;
  for (const Piece& piece : pieces) {
    advance(running, integrals, piece);
    const MatrixView<double> row = result.row_range(piece.row, 1);
    if (integrals.limits[piece.row] == integrals.from) {
      for (std::size_t j = 0; j < row.columns; ++j) row(0, j) = 0;
    } else if (!store_unless_cancelled(row, running.sums(), running.sizes())) {
      cancelled.push_back(piece.row);
    }
  }
  settle_rows(result, integrals, pieces_for(integrals, std::move(cancelled)));
}

void integrate_polynomials(MatrixView<Mpfr> result, const Integrals& integrals) {
  settle_rows(result, integrals, pieces_for_all(integrals));
}

}  // namespace fdw::detail::schemes
