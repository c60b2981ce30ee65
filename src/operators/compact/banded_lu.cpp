#include "operators/compact/banded_lu.hpp"

#include <cmath>

namespace fdw::detail {

BandedLu::BandedLu(const Csr<>& matrix, std::size_t reach, bool cyclic)
    : size_(matrix.starts.size() - 1),
      cyclic_(cyclic),
      lower_(cyclic ? 2 * reach : reach),
      upper_(lower_),
      band_(size_ * (3 * lower_ + 1)),
      exchanges_(size_) {
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
      at(position(i), position(matrix.columns[k])) = matrix.values[k];
    }
  }
  for (std::size_t k = 0; k < size_; ++k) eliminate_column(k);
}

void BandedLu::eliminate_column(std::size_t k) {
  std::size_t pivot = k;
  for (std::size_t i = k + 1; i < end_after(k, lower_); ++i) {
    if (std::abs(at(i, k)) > std::abs(at(pivot, k))) pivot = i;
  }
  exchanges_[k] = static_cast<std::uint8_t>(pivot - k);
  if (pivot != k) upper_ = 2 * lower_;
  for (std::size_t j = k; j < end_after(k, upper_); ++j) {
    std::swap(at(k, j), at(pivot, j));
    // The two halves of a folded cycle drift apart. Left alone, their link ends up subnormal.
    if (std::abs(at(k, j)) < 0x1p-200) at(k, j) = 0;
  }
  for (std::size_t i = k + 1; i < end_after(k, lower_); ++i) {
    at(i, k) = std::abs(at(i, k)) < 0x1p-200 ? 0 : at(i, k) / at(k, k);
    for (std::size_t j = k + 1; j < end_after(k, upper_); ++j) at(i, j) -= at(i, k) * at(k, j);
  }
  at(k, k) = 1 / at(k, k);
}

LineSolve BandedLu::line_solve(const Csr<>& right) const {
  std::vector<std::size_t> nodes(size_);
  for (std::size_t i = 0; i < size_; ++i) nodes[position(i)] = i;
  std::vector<std::size_t> equations = nodes;
  // The multipliers of the rows still in the band. They travel with their rows in an exchange.
  std::vector<std::vector<SolveTerm>> pending(lower_ + 1);
  const auto multipliers = [&](std::size_t i) -> auto& { return pending[i % pending.size()]; };

  LineSolve result;
  std::vector<SolveTerm>& terms = result.terms;
  result.steps.reserve(size_);
  for (std::size_t k = 0; k < size_; ++k) {
    std::swap(equations[k], equations[k + exchanges_[k]]);
    multipliers(k).swap(multipliers(k + exchanges_[k]));
    SolveStep& step = result.steps.emplace_back();
    step.node = nodes[k];
    step.centre = equations[k];
    step.reciprocal_pivot = at(k, k);

    step.right_begin = terms.size();
    for (std::size_t e = right.starts[step.centre]; e < right.starts[step.centre + 1]; ++e) {
      if (right.columns[e] != step.centre) terms.push_back({right.columns[e], right.values[e]});
    }
    step.lower_begin = terms.size();
    terms.insert(terms.end(), multipliers(k).begin(), multipliers(k).end());
    step.upper_begin = terms.size();
    for (std::size_t j = end_after(k, upper_); --j > k;) {
      if (at(k, j) != 0) terms.push_back({nodes[j], at(k, j)});
    }
    step.end = terms.size();

    multipliers(k).clear();
    for (std::size_t i = k + 1; i < end_after(k, lower_); ++i) {
      if (at(i, k) != 0) multipliers(i).push_back({nodes[k], at(i, k)});
    }
  }
  return result;
}

}  // namespace fdw::detail
