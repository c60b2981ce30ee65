// Each row is gathered from the rows of the factors, so time and memory follow the entries.
#include "operators/grid/assemble.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <concepts>
#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/support/error.hpp>
#include <iterator>
#include <utility>
#include <vector>

#include "operators/grid/checks.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw::detail {
namespace {

void require_few_entries(std::size_t rows, double width) {
  if (static_cast<double>(rows) * std::max(width, 1.0) <= static_cast<double>(max_grid_entries))
    return;
  fail(ErrorCode::limit_exceeded, "a matrix of ", rows, " rows with up to ", std::ceil(width),
       " entries each is past the limit of ", max_grid_entries, "; use apply(), which needs none");
}

/// The distance in an array between neighbours along the axis.
std::size_t step_along(const Extents& shape, std::size_t axis) {
  return axis == 0 ? 1 : axis == 1 ? shape.rows : shape.rows * shape.columns;
}

/// T is double, or complex if the coefficients are.
template <class T>
class Assembly {
 public:
  using Rows = Csr<std::size_t, T>;

  Assembly(const Formula& formula, std::span<const Extents> inputs)
      : formula_(formula), shapes_(shapes_in(formula, inputs)), sources_(formula.sources()) {
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      sources_[k].first_column = std::exchange(columns_, columns_ + inputs[k].size());
    }
    for (const Extents& shape : std::span(shapes_).subspan(inputs.size())) {
      require_few_entries(shape.size(), 1);
    }
    formula.for_each_term([this](const Term& term) { ++sources_[term.source].readers; });
  }

  Rows run() {
    for (std::size_t s = formula_.inputs; s < sources_.size(); ++s) {
      const Sum& sum = formula_.node(s);
      Source& node = sources_[s];
      sum[0].whole ? add_whole_lines(node.rows, sum[0], shapes_[s])
                   : add_sum(node.rows, sum, shapes_[s]);
      for (std::size_t r = 0; r < node.rows.rows(); ++r) {
        node.widest = std::max(node.widest, node.rows.starts[r + 1] - node.rows.starts[r]);
      }
      for (const Term& term : sum) {
        if (--sources_[term.source].readers == 0) sources_[term.source].rows = {};
      }
    }
    Rows matrix{.starts = {0}};
    for (std::size_t k = 0; k < formula_.results.size(); ++k) {
      add_sum(matrix, formula_.results[k], shapes_[sources_.size() + k]);
    }
    return matrix;
  }

 private:
  /// An input's matrix is a part of the identity, and is not stored.
  struct Source {
    Rows rows;
    std::size_t first_column = 0;
    std::size_t widest = 1;
    std::size_t readers = 0;
  };

  struct Entry {
    std::size_t column;
    T value;
  };

  static T narrowed(std::complex<double> z) {
    if constexpr (std::same_as<T, double>) {
      return z.real();
    } else {
      return z;
    }
  }

  static double size_of(T value) {
    return std::max(std::abs(std::real(value)), std::abs(std::imag(value)));
  }

  static void append(Rows& matrix, std::size_t column, T value) {
    if (!std::isfinite(std::real(value)) || !std::isfinite(std::imag(value))) {
      fail(ErrorCode::out_of_range, "the entry in row ", matrix.rows(), " and column ", column,
           " overflows; rescale the problem");
    }
    matrix.add(column, value);
  }

  /// Adds a multiple of one of a source's rows to the row in hand. Both are sorted, so they merge.
  void add_row(std::size_t source, std::size_t row, T factor) {
    const Source& from = sources_[source];
    const std::size_t unit_column = from.first_column + row;
    const T one = 1;
    std::span columns(&unit_column, 1);
    const T* values = &one;
    if (source >= formula_.inputs) {
      const std::size_t first = from.rows.starts[row];
      columns = {from.rows.columns.data() + first, from.rows.starts[row + 1] - first};
      values = from.rows.values.data() + first;
    }
    if (columns.empty()) return;
    has_terms_ = true;
    const auto untouched = std::ranges::lower_bound(row_, columns[0], {}, &Entry::column);
    rest_.assign(untouched, row_.end());
    row_.erase(untouched, row_.end());
    auto old = rest_.begin();
    for (std::size_t k = 0; k < columns.size(); ++k) {
      while (old != rest_.end() && old->column < columns[k]) row_.push_back(*old++);
      const T value = factor * values[k];
      largest_ = std::max(largest_, size_of(value));
      const bool present = old != rest_.end() && old->column == columns[k];
      row_.push_back({columns[k], present ? old++->value + value : value});
    }
    row_.insert(row_.end(), old, rest_.end());
  }

  void add_term(const Term& term, const Extents& shape, const Extents& point) {
    if (term.factor == 0.0) return;
    T factor = narrowed(term.factor);
    for (const FieldPointer& field : term.fields) {
      const ArrayView view = field->view();
      const auto steps = coefficient_steps(view, shape);
      const T value =
          narrowed(entry_of(view, point[0] * steps[0] + point[1] * steps[1] + point[2] * steps[2]));
      if (!std::isfinite(size_of(value))) {
        fail(ErrorCode::not_finite, "a changing coefficient is not finite at (", point[0], ", ",
             point[1], ", ", point[2], "); give finite coefficients");
      }
      if (value == T(0)) return;
      factor *= value;
    }
    const Extents& from = shapes_[term.source];
    const std::size_t origin = point[0] + from.rows * (point[1] + from.columns * point[2]);
    if (!term.stencil) return add_row(term.source, origin, factor);
    const RowTaps taps = term.stencil->row(point[term.axis]);
    const std::size_t step = step_along(from, term.axis);
    for (std::size_t t = 0; t < taps.size(); ++t) {
      if (taps.weight(t) == 0) continue;
      add_row(term.source, origin + (taps.column(t) - taps.row) * step, factor * taps.weight(t));
    }
  }

  void add_sum(Rows& matrix, const Sum& sum, const Extents& shape) {
    double width = 0;
    for (const Term& term : sum) {
      const double taps = term.stencil ? static_cast<double>(term.stencil->entries()) /
                                             static_cast<double>(term.stencil->rows())
                                       : 1;
      width += taps * static_cast<double>(sources_[term.source].widest);
    }
    const std::size_t rows = shape.size();
    require_few_entries(matrix.rows() + rows, std::min(width, static_cast<double>(columns_)));
    matrix.starts.reserve(matrix.rows() + rows + 1);
    for (std::size_t row = 0; row < rows; ++row) {
      row_.clear();
      has_terms_ = false;
      largest_ = 0;
      const Extents point{row % shape.rows, row / shape.rows % shape.columns,
                          row / shape.rows / shape.columns};
      for (const Term& term : sum) add_term(term, shape, point);
      if (has_terms_ && largest_ == 0) {
        fail(ErrorCode::out_of_range, "all the entries in row ", matrix.rows(),
             " underflow; rescale the problem");
      }
      for (const Entry& entry : row_) append(matrix, entry.column, entry.value);
      matrix.end_row();
    }
  }

  /// The columns that have an entry in any of `count` rows, `step` apart.
  static std::vector<std::size_t> columns_of(const Rows& rows, std::size_t first, std::size_t step,
                                             std::size_t count) {
    if (count == 1) {
      return {rows.columns.data() + rows.starts[first],
              rows.columns.data() + rows.starts[first + 1]};
    }
    std::vector<std::size_t> all;
    std::ranges::set_union(columns_of(rows, first, step, count / 2),
                           columns_of(rows, first + count / 2 * step, step, count - count / 2),
                           std::back_inserter(all));
    return all;
  }

  /// The rows of one line of the result: a dense block, row by row, on the columns that they share.
  struct LineBlock {
    std::vector<std::size_t> columns;
    std::vector<T> entries;
  };

  /// The operator is applied to the columns of its source's matrix, as it is to data. That is far
  /// quicker than a product of rows that are both full.
  static void fill_block(LineBlock& block, const BasicAxisOperator& d, const Rows& rows,
                         std::size_t first, std::size_t step) {
    const std::size_t width = block.columns.size();
    std::vector<T> values(width * d.columns());
    for (std::size_t j = 0; j < d.columns(); ++j) {
      auto place = block.columns.begin();
      for (std::size_t k = rows.starts[first + j * step]; k < rows.starts[first + j * step + 1];
           ++k) {
        place = std::find(place, block.columns.end(), rows.columns[k]);
        values[j * width + static_cast<std::size_t>(place - block.columns.begin())] =
            rows.values[k];
      }
    }
    block.entries.resize(width * d.rows());
    d.apply(std::span(block.entries), values, {width, d.columns()}, 1);
  }

  void add_whole_lines(Rows& matrix, const Term& term, const Extents& shape) {
    const BasicAxisOperator& d = *term.whole;
    const Source& source = sources_[term.source];
    const std::size_t step = step_along(shape, term.axis);
    const std::size_t rows = shape.size();
    const auto first_of = [&](std::size_t line) {
      return line % step + line / step * step * d.columns();
    };
    const auto line_of = [&](std::size_t row) { return row % step + row / step / d.rows() * step; };
    if (rows == 0) return;
    if (term.source < formula_.inputs) {
      require_few_entries(rows, static_cast<double>(d.columns()));
      const Csr<> own = d.csr();
      for (std::size_t row = 0; row < rows; ++row) {
        const std::size_t i = row / step % d.rows();
        const std::size_t first = source.first_column + first_of(line_of(row));
        for (std::size_t k = own.starts[i]; k < own.starts[i + 1]; ++k) {
          matrix.add(first + own.columns[k] * step, own.values[k]);
        }
        matrix.end_row();
      }
      return;
    }
    std::vector<LineBlock> blocks(rows / d.rows());
    for (std::size_t line = 0; line < blocks.size(); ++line) {
      blocks[line].columns = columns_of(source.rows, first_of(line), step, d.columns());
      require_few_entries(rows, static_cast<double>(blocks[line].columns.size()));
    }
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t i = row / step % d.rows();
      LineBlock& block = blocks[line_of(row)];
      if (i == 0) fill_block(block, d, source.rows, first_of(line_of(row)), step);
      const std::size_t width = block.columns.size();
      for (std::size_t c = 0; c < width; ++c)
        append(matrix, block.columns[c], block.entries[i * width + c]);
      matrix.end_row();
      if (i + 1 == d.rows()) block = {};
    }
  }

  const Formula& formula_;
  std::pmr::vector<Extents> shapes_;
  std::vector<Source> sources_;
  std::size_t columns_ = 0;

  std::vector<Entry> row_;
  std::vector<Entry> rest_;
  bool has_terms_ = false;
  double largest_ = 0;  ///< of the products that went into the row
};

}  // namespace

Csr<> assemble_real_formula(const Formula& formula, std::span<const Extents> inputs) {
  if (has_complex_coefficients(formula)) {
    fail(ErrorCode::invalid_argument,
         "the operator has complex coefficients, so its matrix is not real; call "
         "sparse<std::complex<double>>()");
  }
  const FloatingPointScope scope;
  return Assembly<double>(formula, inputs).run();
}

std::array<Csr<>, 2> assemble_formula(const Formula& formula, std::span<const Extents> inputs) {
  std::array<Csr<>, 2> parts{{{.starts = {0}}, {.starts = {0}}}};
  if (!has_complex_coefficients(formula)) {
    parts[0] = assemble_real_formula(formula, inputs);
    parts[1].starts.resize(parts[0].starts.size());
    return parts;
  }
  const FloatingPointScope scope;
  const auto matrix = Assembly<std::complex<double>>(formula, inputs).run();
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      parts[0].add(matrix.columns[k], matrix.values[k].real());
      parts[1].add(matrix.columns[k], matrix.values[k].imag());
    }
    for (Csr<>& part : parts) part.end_row();
  }
  return parts;
}

}  // namespace fdw::detail
