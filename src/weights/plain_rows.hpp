// Cuts a job into panels for the kernels that work in plain doubles, and shares them among threads.
#pragma once

#include <cstddef>
#include <fdweights/detail/weights/request.hpp>
#include <span>

#include "kernels/dense/panels.hpp"
#include "weights/route.hpp"

namespace fdw::detail {

struct PlainJob {
  Request<double> request;
  Route route;  ///< hybrid, or partial_products with one order
  bool checked;
  /// The results' first rows belong to the points. So many of those are also stored reflected, from
  /// the last row upward.
  std::size_t mirrored;
  /// One flag for each row of each result, raised where plain doubles have failed.
  std::span<char> failed;
};

/// Returns how many rows it did store reflected, which is either as many as asked for, or none.
/// Neither a row's digits nor its flag depend on the number of threads.
std::size_t fill_plain_rows(const PanelNodes& nodes, const PlainJob& job, Memory memory);

}  // namespace fdw::detail
