#include "operators/boundary/constraints.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <numeric>
#include <utility>

#include "operators/boundary/row_algebra.hpp"

namespace fdw::detail {

Constraints::Constraints(std::vector<LineConditions> axes)
    : axes_(std::move(axes)), rows_(face_rows(axes_, slots_)) {
  find_interior();
}

Constraints::Constraints(std::span<const std::size_t> nodes, const EntryRows<ComplexEntry>& rows,
                         const Extents& extents)
    : slots_(1, FaceSlots::value_type(1)), rows_{extents} {
  const std::size_t size = grid_size(1, extents.size());
  if (rows.rows() != nodes.size()) {
    fail(ErrorCode::shape_mismatch, "there are ", rows.rows(), " rows for ", nodes.size(),
         " nodes; give one row for each node whose equation is displaced");
  }
  std::vector<std::size_t> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return nodes[i]; });
  for (const std::size_t i : order) {
    if (nodes[i] >= size) {
      fail(ErrorCode::invalid_argument, "row ", i, " is for node ", nodes[i], ", but there are ",
           size, " nodes; they count from 0");
    }
    if (!rows_.nodes.empty() && rows_.nodes.back() == nodes[i]) {
      fail(ErrorCode::duplicate_nodes, "rows ", slots_[0][0].back().place, " and ", i,
           " are both for node ", nodes[i], "; give each row a node of its own");
    }
    const double largest = largest_entry(row_entries(rows, i));
    if (std::isinf(largest)) {
      fail(ErrorCode::not_finite, "row ", i, " of the conditions is not finite; make it finite");
    }
    if (largest == 0) {
      fail(ErrorCode::singular, "row ", i, " of the conditions says nothing about u; give it an ",
           "entry that is not zero");
    }
    slots_[0][0].push_back({i, rows_.nodes.size()});
    rows_.nodes.push_back(nodes[i]);
    copy_sparse_row(rows_.rows, rows, i);
  }
  rows_.stages.resize(nodes.size());
  find_interior();
}

void Constraints::find_interior() {
  const std::size_t size = extents().size();
  interior_.reserve(size - boundary().size());
  for (std::size_t node = 0, rank = 0; node < size; ++node) {
    if (rank < boundary().size() && boundary()[rank] == node) {
      ++rank;
    } else {
      interior_.push_back(node);
    }
  }
  complex_ = std::ranges::any_of(rows_.rows.values,
                                 [](const ComplexEntry& value) { return value.imag() != 0; });
}

std::string Constraints::description() const {
  if (axes_.empty()) return "they displace " + std::to_string(boundary().size()) + " equations";
  std::string text;
  for (const LineConditions& axis : axes_) text += (text.empty() ? "" : "; ") + axis.description();
  return text;
}

const Elimination& Constraints::elimination() const {
  const Elimination& solved = elimination_.get(rows_);
  if (!solved.unsolved) return solved;
  const std::size_t rank = *solved.unsolved;
  fail(ErrorCode::singular, "the conditions cannot be solved for the values at ",
       axes_.empty() ? "their nodes, near node " + std::to_string(boundary()[rank])
                     : "the ends (" + axes_[rows_.stages[rank]].description() + ")",
       "; change their coefficients or the grid, or use solve, replace_rows or project");
}

const BoundaryRuns& Constraints::runs() const { return runs_.get(elimination(), boundary()); }

template <MatrixEntry T>
EntryRows<T> Constraints::extension() const {
  const EntryRows<ComplexEntry>& solved = elimination().from_interior;
  EntryRows<T> result;
  for (std::size_t node = 0, rank = 0; node < nodes(); ++node) {
    if (rank < boundary().size() && boundary()[rank] == node) {
      for (std::size_t k = solved.starts[rank]; k < solved.starts[rank + 1]; ++k) {
        const auto place = std::ranges::lower_bound(interior_, solved.columns[k]);
        result.add(static_cast<std::size_t>(place - interior_.begin()),
                   entry_as<T>(solved.values[k]));
      }
      ++rank;
    } else {
      result.add(node - rank, 1);
    }
    result.end_row();
  }
  return result;
}

template <MatrixEntry T>
EntryRows<T> Constraints::interior_rows(const EntryRows<T>& a) const {
  EntryRows<T> result;
  for (const std::size_t node : interior_) copy_sparse_row(result, a, node);
  return result;
}

template <MatrixEntry T>
EntryRows<T> Constraints::eliminate(const EntryRows<T>& a) const {
  return interior_rows(folded(rows_product(a, extension<T>(), interior_.size())));
}

template <MatrixEntry T>
EntryRows<T> Constraints::restriction() const {
  return interior_rows(folded(diagonal_rows<T>(std::vector<T>(nodes(), 1))));
}

bool Constraints::has_weak_ends() const {
  return std::ranges::any_of(axes_, [](const auto& axis) { return !axis.weak_ends().empty(); });
}

template <MatrixEntry T>
void Constraints::fold(std::span<T> r, WeakEnd::Form form) const {
  for (const LineConditions& axis : axes_) {
    // The folds of different axes commute, but on a short axis those of its two ends do not.
    const std::span<const WeakEnd> ends = axis.weak_ends();
    for (std::size_t k = 0; k < ends.size(); ++k) {
      ends[form == WeakEnd::Form::transposed ? ends.size() - 1 - k : k].fold(r, axis.layout(),
                                                                             form);
    }
  }
}

template <MatrixEntry T>
EntryRows<T> Constraints::folded(EntryRows<T> a) const {
  for (const LineConditions& axis : axes_) {
    for (const WeakEnd& end : axis.weak_ends()) {
      a = rows_product(end.matrix(axis.layout()), a, nodes());
    }
  }
  return a;
}

template EntryRows<double> Constraints::extension() const;
template EntryRows<double> Constraints::eliminate(const EntryRows<double>&) const;
template EntryRows<double> Constraints::restriction() const;
template void Constraints::fold(std::span<double>, WeakEnd::Form) const;
template EntryRows<double> Constraints::folded(EntryRows<double>) const;

template EntryRows<ComplexEntry> Constraints::extension() const;
template EntryRows<ComplexEntry> Constraints::eliminate(const EntryRows<ComplexEntry>&) const;
template EntryRows<ComplexEntry> Constraints::restriction() const;
template void Constraints::fold(std::span<ComplexEntry>, WeakEnd::Form) const;
template EntryRows<ComplexEntry> Constraints::folded(EntryRows<ComplexEntry>) const;

}  // namespace fdw::detail
