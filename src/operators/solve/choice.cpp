#include "operators/solve/choice.hpp"

#include <fdweights/support/error.hpp>

#include "operators/boundary/operator_view.hpp"
#include "operators/solve/direct.hpp"

namespace fdw::detail {

template <MatrixEntry T>
std::unique_ptr<const SolveMethod<T>> chosen_method(OperatorView a, const Constraints& grid,
                                                    Solver wanted) {
  if (wanted != Solver::automatic && wanted != Solver::direct) {
    fail(ErrorCode::invalid_argument, "the ", name(wanted), " solver cannot take this problem");
  }
  return direct_method(operator_rows<T>(a, grid.extents()), is_lone_derivative(a), grid);
}

template std::unique_ptr<const SolveMethod<double>> chosen_method(OperatorView, const Constraints&,
                                                                  Solver);
template std::unique_ptr<const SolveMethod<ComplexEntry>> chosen_method(OperatorView,
                                                                        const Constraints&, Solver);

}  // namespace fdw::detail
