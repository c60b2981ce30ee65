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

}  // namespace fdw::detail
