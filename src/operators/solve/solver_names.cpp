#include <fdweights/operators/solve_options.hpp>

#include "support/named.hpp"

namespace fdw {

std::string_view name(Solver solver) {
  switch (solver) {
    case Solver::automatic:
      return "automatic";
    case Solver::direct:
      return "direct";
    case Solver::separable:
      return "separable";
    case Solver::iterative:
      return "iterative";
  }
  detail::fail(ErrorCode::invalid_argument, "there is no solver number ", static_cast<int>(solver));
}

Solver solver_named(std::string_view text) { return detail::named(text, all_solvers, "solver"); }

}  // namespace fdw
