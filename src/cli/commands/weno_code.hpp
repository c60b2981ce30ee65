// A WENO reconstruction as a function in C, Fortran or Python, ready to paste.
#pragma once

#include <fdweights/cells/weno.hpp>
#include <string>

#include "cli/output.hpp"

namespace fdw::cli {

/// The function blends as fdw::Weno does with these options. `place` is where its point lies in the
/// middle cell: 0 at the first edge, and 1 at the last.
std::string weno_code(const WenoTable<Rational>& table, double place, const WenoOptions& options,
                      Language language);

}  // namespace fdw::cli
