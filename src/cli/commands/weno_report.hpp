// WENO's table, as the weno command prints it.
#pragma once

#include <vector>

#include "cli/output.hpp"

namespace fdw::cli {

/// The members of fdw::WenoTable, with each matrix as its rows. T is double or io::Numeral.
template <class T>
struct WenoReport {
  using List = std::vector<T>;
  using Rows = std::vector<List>;

  List edges;
  T at;
  Rows stencils;
  List ideal;
  std::vector<Rows> indicators;
  std::vector<Rows> squares;
  List factors;
};

/// In any format but a programming language's.
template <class T>
void write_weno_report(const WenoReport<T>& report, Output& output);

}  // namespace fdw::cli
