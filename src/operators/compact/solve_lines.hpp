// Cuts an array into blocks of lines that stay in the cache, and shares them among threads.
#pragma once

#include "kernels/compact/line_solve.hpp"
#include "operators/lines.hpp"

namespace fdw::detail {

void solve_lines(const LineSolve& solve, const Lines& lines);

}  // namespace fdw::detail
