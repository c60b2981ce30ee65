// Identities of the exact weights that the default method keeps in floating point too: symmetry,
// rows that sum to zero, and interpolation at a node returning that node's value.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/detail/weights/request.hpp>

namespace fdw::detail {

/// The nodes' indices, from the lowest node to the highest.
using Ranks = std::span<const std::size_t>;

template <Scalar T>
T without_negative_zero(const T& x) {
  return x == T(0) ? constant(0, x) : x;
}

template <Scalar T>
T compensated_sum(MatrixView<T> row) {
  T sum = T(0);
  T errors = T(0);
  for (std::size_t j = 0; j < row.columns; ++j) {
    const auto [rounded, error] = sum_and_error(sum, row(0, j));
    sum = rounded;
    errors = errors + error;
  }
  return sum + errors;
}

template <Scalar T>
std::size_t largest_entry(MatrixView<T> row) {
  std::size_t largest = 0;
  auto size = magnitude(row(0, 0));
  for (std::size_t j = 1; j < row.columns; ++j) {
    if (size < magnitude(row(0, j))) {
      size = magnitude(row(0, j));
      largest = j;
    }
  }
  return largest;
}

/// Takes the row's sum out of its largest entry, which it changes least. Without this, D * f
/// carries the sum times the size of f.
template <Scalar T>
void zero_row_sum(MatrixView<T> row) {
  T& entry = row(0, largest_entry(row));
  const T sum = compensated_sum(row);
  if (is_finite(sum)) entry = entry - sum;
}

/// The weight of the opposite node, for the opposite point.
template <Scalar T>
T mirror_weight(const T& weight, std::size_t order) {
  return order % 2 == 0 || weight == T(0) ? weight : T(-weight);
}

/// Turns the weights for a point into those for its reflection.
template <Scalar T>
void reflect_row(Ranks index, MatrixView<T> row, std::size_t order) {
  for (std::size_t low = 0; 2 * low < index.size(); ++low) {
    T& first = row(0, index[low]);
    T& second = row(0, index[index.size() - 1 - low]);
    const T from_first = mirror_weight(first, order);
    first = mirror_weight(second, order);
    second = from_first;
  }
}

/// Makes the weights at the centre their own reflection.
template <Scalar T>
void symmetrise_row(Ranks index, MatrixView<T> row, std::size_t order, bool zero_sum) {
  const auto copy_lower_half = [&] {
    for (std::size_t low = 0; 2 * low + 1 < index.size(); ++low) {
      row(0, index[index.size() - 1 - low]) = mirror_weight(row(0, index[low]), order);
    }
  };
  copy_lower_half();
  T& middle = row(0, index[index.size() / 2]);
  if (order % 2 == 1 && index.size() % 2 == 1) middle = constant(0, middle);
  if (order % 2 == 1 || order == 0 || !zero_sum) return;

  const auto rank = static_cast<std::size_t>(
      std::find(index.begin(), index.end(), largest_entry(row)) - index.begin());
  const std::size_t opposite = index.size() - 1 - rank;
  const T sum = compensated_sum(row);
  if (!is_finite(sum)) return;
  T& entry = row(0, index[std::min(rank, opposite)]);
  entry = entry - (rank == opposite ? sum : T(sum / T(2)));
  copy_lower_half();
}

template <Scalar T>
void pin_interpolation(const NodeSet<T>& nodes, const T& point, MatrixView<T> row) {
  const auto index = nodes.ascending();
  const auto found = std::partition_point(index.begin(), index.end(), [&](std::size_t j) {
    return precedes(nodes.values()[j], point);
  });
  if (found != index.end() && nodes.values()[*found] == point) {
    row(0, *found) = constant(1, point);
  }
}

/// Runs `compute` and imposes the identities. On symmetric nodes a point above the centre is
/// computed as its reflection, so opposite points get the very same digits.
template <Scalar T, std::invocable<const Request<T>&> Compute>
void with_structure(const NodeSet<T>& nodes, const Request<T>& request, Memory memory,
                    Compute compute) {
  Scratch<T> points(request.points.begin(), request.points.end(), memory);
  for (std::size_t i = 0; i < points.size() && nodes.symmetric(); ++i) {
    const T image = nodes.reflected(points[i]);
    if (precedes(image, points[i]) && nodes.are_mirrored(image, points[i])) points[i] = image;
  }
  compute(Request<T>{points, request.lowest, request.results, request.zero_row_sums});

  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool central = nodes.is_centre(points[i]);
    for (std::size_t k = 0; k < request.results.size(); ++k) {
      const std::size_t order = request.lowest + k;
      if (order == 0) pin_interpolation(nodes, points[i], request.row(k, i));
      if (central)
        symmetrise_row(nodes.ascending(), request.row(k, i), order, request.zero_row_sums);
      if (!(points[i] == request.points[i]))
        reflect_row(nodes.ascending(), request.row(k, i), order);
    }
  }
}

}  // namespace fdw::detail
