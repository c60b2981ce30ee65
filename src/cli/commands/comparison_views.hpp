// The results of `compare`: as records for programs, and as digits and pictures for people.
#pragma once

#include <cstddef>
#include <fdweights/analysis/errors.hpp>
#include <fdweights/plot/plot.hpp>
#include <string>
#include <vector>

#include "cli/formats/write.hpp"

namespace fdw::cli {

/// The errors of one matrix.
struct Measurement {
  std::string grid;
  std::size_t points;
  int order;
  std::string method;
  Errors errors;
};

enum class PlottedError { row, entry, derivative };

io::Table measurement_records(const std::vector<Measurement>& measurements);
/// One matrix, with each of its errors on a line.
io::Table audit_table(const Measurement& measurement, TestFunction function);

// These two run along the orders, with a part for each grid and size; or, if there are more sizes
// than orders, along the sizes, with a part for each grid and order.
std::string digits_table(const std::vector<Measurement>& measurements, TestFunction function);
plot::Figure error_figure(const std::vector<Measurement>& measurements, PlottedError error,
                          TestFunction function);

}  // namespace fdw::cli
