#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/stencil/stencil_table.hpp"
#include "support/named.hpp"

namespace fdw {

struct detail::StencilAccess {
  static const StencilTable& table(const BasicStencilOperator& d) { return *d.table_; }

  template <class Grid>
  static BasicStencilOperator diffusion(const Grid& grid, std::span<const double> coefficient,
                                        StencilOptions options) {
    options.closure = Closure::sbp;
    return BasicStencilOperator(std::make_unique<StencilTable>(grid, 2, options, coefficient));
  }
};

std::string_view name(Closure closure) {
  switch (closure) {
    case Closure::one_sided:
      return "one-sided";
    case Closure::sbp:
      return "sbp";
  }
  detail::fail(ErrorCode::invalid_argument, "there is no closure number ",
               static_cast<int>(closure), "; give Closure::one_sided or Closure::sbp");
}

Closure closure_named(std::string_view text) {
  return detail::named(text, all_closures, "closure");
}

BasicStencilOperator diffusion(std::span<const double> nodes, std::span<const double> coefficient,
                               const StencilOptions& options) {
  return detail::StencilAccess::diffusion(nodes, coefficient, options);
}

BasicStencilOperator diffusion(const Uniform& grid, std::span<const double> coefficient,
                               const StencilOptions& options) {
  return detail::StencilAccess::diffusion(grid, coefficient, options);
}

detail::RowRange detail::shared_rows(const BasicStencilOperator& d) {
  return StencilAccess::table(d).shared_rows();
}

BasicStencilOperator::BasicStencilOperator(std::unique_ptr<detail::StencilTable> table)
    : table_(std::move(table)) {}

BasicStencilOperator::BasicStencilOperator(const Uniform& grid, int order,
                                           const StencilOptions& options)
    : table_(std::make_unique<detail::StencilTable>(grid, order, options)) {}

BasicStencilOperator::BasicStencilOperator(std::span<const double> nodes, int order,
                                           const StencilOptions& options)
    : table_(std::make_unique<detail::StencilTable>(nodes, order, options)) {}

BasicStencilOperator::BasicStencilOperator(const BasicStencilOperator& other)
    : table_(std::make_unique<detail::StencilTable>(*other.table_)) {}

BasicStencilOperator& BasicStencilOperator::operator=(const BasicStencilOperator& other) {
  if (this != &other) *this = BasicStencilOperator(other);
  return *this;
}

BasicStencilOperator::BasicStencilOperator(BasicStencilOperator&&) noexcept = default;
BasicStencilOperator& BasicStencilOperator::operator=(BasicStencilOperator&&) noexcept = default;
BasicStencilOperator::~BasicStencilOperator() = default;

std::size_t BasicStencilOperator::rows() const { return table_->layout().rows; }
std::size_t BasicStencilOperator::columns() const { return table_->layout().columns; }
int BasicStencilOperator::order() const { return table_->order(); }
int BasicStencilOperator::accuracy() const { return table_->layout().accuracy; }
int BasicStencilOperator::inner_accuracy() const { return table_->layout().inner_accuracy; }
std::size_t BasicStencilOperator::width() const { return table_->layout().widest; }
std::optional<double> BasicStencilOperator::period() const { return table_->period(); }
Closure BasicStencilOperator::closure() const { return table_->closure(); }
std::vector<double> BasicStencilOperator::norm() const { return table_->norm(); }

void BasicStencilOperator::update(std::span<const double> nodes) {
  table_->update(nodes, std::nullopt);
}

void BasicStencilOperator::update(std::span<const double> nodes, std::span<const double> at) {
  table_->update(nodes, at);
}

std::size_t BasicStencilOperator::row(std::span<std::size_t> indices, std::span<double> weights,
                                      std::size_t i) const {
  if (i >= rows()) {
    detail::fail(ErrorCode::invalid_argument, "there is no row ", i, " among ", rows(),
                 "; rows count from 0");
  }
  if (indices.size() < width() || weights.size() < width()) {
    detail::fail(ErrorCode::shape_mismatch, "there is room for ", indices.size(), " indices and ",
                 weights.size(), " weights; make room for ", width(), " of each");
  }
  const detail::StencilRow stencil = table_->row(i);
  // The columns that have wrapped round are the lowest.
  const std::size_t unwrapped = std::min(stencil.width, columns() - stencil.first);
  for (std::size_t k = 0; k < stencil.width; ++k) {
    const std::size_t place = k < unwrapped ? k + stencil.width - unwrapped : k - unwrapped;
    indices[place] = stencil.column(k, columns());
    weights[place] = stencil.weight(k);
  }
  return stencil.width;
}

void detail::require_csr_range(std::size_t first, std::size_t count, std::size_t rows,
                               std::size_t columns, std::size_t width, std::size_t max_index) {
  if (first > rows || count > rows - first) {
    fail(ErrorCode::invalid_argument, count, " rows from row ", first, " run past the operator's ",
         rows, "; give the first row and a count");
  }
  if (columns - 1 > max_index || count * width > max_index) {
    fail(ErrorCode::limit_exceeded, count * width, " entries in ", columns,
         " columns are too many for indices that end at ", max_index, "; use a wider index type");
  }
}

}  // namespace fdw
