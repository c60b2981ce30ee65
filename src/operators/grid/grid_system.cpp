#include <fdweights/operators/grid_system.hpp>
#include <fdweights/support/error.hpp>

#include "operators/grid/assemble.hpp"
#include "operators/grid/checks.hpp"
#include "operators/grid/evaluate.hpp"
#include "operators/grid/formula.hpp"

namespace fdw {

GridSystem::GridSystem(std::initializer_list<std::initializer_list<GridOperator>> rows)
    : GridSystem(std::vector<std::vector<GridOperator>>(rows.begin(), rows.end())) {}

GridSystem::GridSystem(const std::vector<std::vector<GridOperator>>& rows) {
  if (rows.empty() || rows[0].empty()) {
    detail::fail(
        ErrorCode::shape_mismatch,
        "the system is empty; give a row for each result, with an operator for each field");
  }
  std::vector<const detail::Formula*> blocks;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    if (rows[r].size() != rows[0].size()) {
      detail::fail(ErrorCode::shape_mismatch, "row ", r, " of the system has ", rows[r].size(),
                   " operators and row 0 has ", rows[0].size(),
                   "; give each one for every field, with 0 for a field that it does not use");
    }
    for (const GridOperator& block : rows[r]) blocks.push_back(&detail::GridAccess::formula(block));
  }
  formula_ = std::make_shared<const detail::Formula>(detail::system_of(blocks, rows[0].size()));
}

std::size_t GridSystem::fields() const { return formula_->inputs; }

std::size_t GridSystem::results() const { return formula_->results.size(); }

std::vector<Extents> GridSystem::result_extents(const std::vector<Extents>& extents) const {
  const auto shapes = shapes_in(*formula_, extents);
  return {shapes.end() - static_cast<std::ptrdiff_t>(results()), shapes.end()};
}

void GridSystem::apply(std::span<const GridResult> results, std::span<const GridValues> fields,
                       const ApplyOptions& options) const {
  apply_formula(*formula_, results, fields, options);
}

Csr<> GridSystem::csr(const std::vector<Extents>& extents) const {
  return assemble_real_formula(*formula_, extents);
}

std::array<Csr<>, 2> detail::SystemAccess::matrix(const GridSystem& system,
                                                  const std::vector<Extents>& extents) {
  return assemble_formula(*system.formula_, extents);
}

}  // namespace fdw
