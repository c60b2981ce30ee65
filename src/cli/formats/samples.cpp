#include "cli/formats/samples.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>

#include "cli/formats/columns.hpp"
#include "cli/formats/header.hpp"
#include "cli/formats/time_text.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

/// Knows the cells and the numbers that stand for a missing value.
class GapTest {
 public:
  explicit GapTest(const std::vector<std::string>& missing) : texts_(missing) {
    for (const std::string& text : missing) {
      if (double value = 0; scan_cell(text, value) == Scan::number) numbers_.push_back(value);
    }
  }

  bool operator()(double value) const {
    return std::isnan(value) || std::ranges::find(numbers_, value) != numbers_.end();
  }

  bool operator()(std::string_view cell) const {
    if (marks_gap(cell) || std::ranges::find(texts_, cell) != texts_.end()) return true;
    double value = 0;
    return !numbers_.empty() && scan_cell(cell, value) == Scan::number && (*this)(value);
  }

 private:
  std::vector<std::string> texts_;
  std::vector<double> numbers_;
};

/// The rows of a file that have both an x and a y.
class SampleReader {
 public:
  SampleReader(Source source, const std::vector<std::string>& columns, const SampleOptions& options)
      : options_(options),
        is_gap_(options.missing),
        warn_(source.warn),
        wanted_{Expect::samples, columns},
        contents_(std::move(source), wanted_) {}

  Samples read() {
    if (contents_.array) {
      read_array();
    } else {
      read_sheet();
    }
    if (options_.time.expected && samples_.kind == XKind::numbers) {
      detail::fail(
          ErrorCode::invalid_argument, contents_.name, ": --per is for dates and times, ",
          "but x holds numbers; leave it out, or give --time-format %s if they are seconds");
    }
    if (samples_.ticks.counts.empty()) {
      require_order_of(samples_.x);
    } else {
      require_order_of(samples_.ticks.counts);
    }
    remark_on_codes();
    return std::move(samples_);
  }

  /// The x of sample k as it was written, or with all its digits.
  [[nodiscard]] Cell written_x(std::size_t k) const {
    if (decimals_.empty()) return std::string(x_texts_[k]);
    if (decimals_[k].fraction == 0) return static_cast<long>(decimals_[k].whole);
    return Numeral{decimal_text(decimals_[k]), false};
  }

 private:
  void read_array() {
    if (options_.time.format && options_.time.format != "none") {
      detail::fail(ErrorCode::invalid_argument, contents_.name,
                   " holds no text for --time-format to read; leave that out");
    }
    const Matrix<double> matrix = as_dense(*std::move(contents_.array), contents_.name);
    const Positions chosen = array_columns(contents_.name, matrix.columns(), wanted_, x_and_y);
    require_count<double>(contents_.name, matrix.rows());
    keep_rows(
        matrix.rows(), [&](std::size_t i, std::size_t k) { return is_gap_(matrix(i, chosen[k])); },
        [&](std::size_t i, std::size_t k) { return detail::shortest_text(matrix(i, chosen[k])); });
    for (const std::size_t i : rows_) {
      samples_.x.push_back(matrix(i, chosen[0]));
      samples_.y.push_back(matrix(i, chosen[1]));
    }
  }

  void read_sheet() {
    const Document& document = contents_.document();
    Sheet& sheet = contents_.sheet;
    const Positions chosen = chosen_columns(document, sheet, wanted_, x_and_y);
    check_short_rows(document, sheet, chosen,
                     options_.gaps == GapRule::skip ? GapAdvice::taken : GapAdvice::offered);
    std::vector<std::string> names = column_names(document, sheet);
    names.resize(sheet.columns);
    samples_.x_name = names[chosen[0]];
    samples_.y_name = names[chosen[1]];

    require_count<double>(contents_.name, sheet.rows());
    const auto cell = [&](std::size_t i, std::size_t k) { return sheet.row(i)[chosen[k]]; };
    keep_rows(
        sheet.rows(), [&](std::size_t i, std::size_t k) { return is_gap_(cell(i, k)); },
        [&](std::size_t i, std::size_t k) { return std::string(cell(i, k)); });
    const auto kept_cells = [&](std::size_t k) {
      Pieces cells(rows_.size());
      std::ranges::transform(rows_, cells.begin(), [&](std::size_t i) { return cell(i, k); });
      return cells;
    };
    const Pieces x_cells = kept_cells(0);
    x_texts_ = x_cells;
    join_time_cells(chosen[0], chosen[1]);
    if (const auto times = read_times(document, x_cells, x_texts_, options_.time)) {
      take_times(*times);
    } else {
      samples_.x = values_of<double>(document, sheet, x_cells);
      keep_digits_of_x(x_cells);
    }
    samples_.y = values_of<double>(document, sheet, kept_cells(1));
  }

  /// Both functions take a row, and 0 for its x or 1 for its y.
  template <class IsGap, class Text>
  void keep_rows(std::size_t count, const IsGap& is_gap, const Text& text) {
    std::size_t first_gap = count;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t k = is_gap(i, 0) ? 0 : 1;
      if (k == 1 && !is_gap(i, 1)) {
        rows_.push_back(i);
      } else if (options_.gaps == GapRule::skip) {
        first_gap = std::min(first_gap, i);
      } else {
        const std::string found = text(i, k);
        detail::fail(ErrorCode::bad_file, contents_.name, ", ", place_of_row(i), ": ",
                     found.empty() ? "an empty entry" : excerpt(found), " stands for a missing ",
                     k == 0 ? "x" : "y", is_overflow(found) ? ", or one that overflowed" : "",
                     "; fill it in, or give --gaps skip to leave such rows out");
      }
    }
    if (rows_.empty()) {
      detail::fail(ErrorCode::bad_file, contents_.name,
                   ": every row lacks its x or its y; check --x, --y and --missing");
    }
    if (first_gap == count) return;
    remark(first_gap, "this row lacks its x or its y; " + std::to_string(count - rows_.size()) +
                          " of " + std::to_string(count) + " rows are left out for such gaps");
  }

  /// A time may run on into the next columns: as far as its format has words, or else from a date
  /// to a clock time, if blanks part them or the dates alone would repeat.
  void join_time_cells(std::size_t x_column, std::size_t y_column) {
    const Sheet& sheet = contents_.sheet;
    const std::size_t end = y_column > x_column ? y_column : sheet.columns;
    const auto cells = [&](std::size_t k) {
      return sheet.row(rows_[k]).first(end).subspan(x_column);
    };
    const std::size_t wanted_words = words(options_.time.format.value_or("")).size();
    std::size_t more = 0;
    for (std::size_t count = words(cells(0)[0]).size();
         count < wanted_words && more + 1 < cells(0).size();) {
      count += words(cells(0)[++more]).size();
    }
    const std::size_t continuing = cells_continuing_time(cells(0));
    if (continuing > more &&
        (sheet.separator == blanks || std::ranges::adjacent_find(x_texts_) != x_texts_.end())) {
      more = continuing;
    }
    if (more == 0) return;
    joined_.resize(rows_.size());
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      joined_[k] = cells(k)[0];
      for (const std::string_view cell : cells(k).subspan(1, more))
        joined_[k].append(" ").append(cell);
      x_texts_[k] = joined_[k];
    }
  }

  void take_times(const Times& times) {
    std::optional<Ticks> ticks = as_ticks(times.seconds);
    if (!ticks) {
      detail::fail(ErrorCode::out_of_range, contents_.name, ": the times span more than 2^63 of ",
                   "their last decimal place; write fewer places, or split the file");
    }
    samples_.kind = times.has_dates ? XKind::dates : XKind::clock_times;
    samples_.ticks = *std::move(ticks);
    for (const FixedPoint& seconds : times.seconds) samples_.x.push_back(seconds.rounded());
    note_rounding();
  }

  /// A double gives back a decimal whose last place is wider than the doubles are apart.
  void note_rounding() {
    const double size = std::max(std::abs(samples_.x.front()), std::abs(samples_.x.back()));
    samples_.rounds_x = size * samples_.ticks.per_unit > 0x1p52;
  }

  /// Reads x again, exactly, if its rounding could be more than 2^-40 of a step.
  void keep_digits_of_x(const Pieces& cells) {
    const std::vector<double>& x = samples_.x;
    const auto first_step_below = [&](double share) {
      return std::ranges::adjacent_find(
          x, [&](double a, double b) { return std::abs(b - a) < share * std::abs(a); });
    };
    const bool has_long_integer = std::abs(x.back()) >= 0x1p53 && is_whole(cells.back());
    if (first_step_below(0x1p-13) == x.end() && !has_long_integer) return;
    for (const std::string_view cell : cells) {
      const std::optional<FixedPoint> value = fixed_point(cell);
      if (!value) break;
      decimals_.push_back(*value);
    }
    if (auto ticks = decimals_.size() == x.size() ? as_ticks(decimals_) : std::nullopt) {
      samples_.ticks = *std::move(ticks);
      note_rounding();
      return;
    }
    decimals_ = {};
    require_integers_kept(cells, x,
                          [&](std::size_t k) { return contents_.document().place_of(cells[k]); });
    // Up to 17 digits, the text may well be a double's.
    const auto close = first_step_below(0x1p-33);
    const auto k = static_cast<std::size_t>(close - x.begin());
    if (close != x.end() && cells[k] != cells[k + 1] &&
        std::ranges::count_if(up_to_any(cells[k], "eEdD"), is_digit) > 17) {
      remark(rows_[k], "x is rounded to a double, which could change this step by over a " +
                           std::string("millionth; subtract an origin from x first"));
    }
  }

  template <class T>
  void require_order_of(const std::vector<T>& x) const {
    std::optional<bool> ascends;
    for (std::size_t k = 1; k < x.size(); ++k) {
      if (x[k] == x[k - 1]) {
        if (options_.repeats == RepeatRule::average) continue;
        detail::fail(ErrorCode::duplicate_nodes, contents_.name, ", ", place_of_row(rows_[k]),
                     ": x is ", x_text(k), ", as at ", place_of_row(rows_[k - 1]),
                     "; remove one of the two rows, or give --repeats average");
      }
      if (!ascends) ascends = x[k] > x[k - 1];
      if ((x[k] > x[k - 1]) == *ascends) continue;
      detail::fail(ErrorCode::bad_file, contents_.name, ", ", place_of_row(rows_[k]),
                   ": x turns back, from ", x_text(k - 1), " to ", x_text(k),
                   samples_.kind == XKind::clock_times
                       ? "; if the clock passed midnight, add the dates, or else"
                       : ";",
                   " sort the rows by x, or check that --x names the right column");
    }
  }

  /// A code for a missing value gives itself away by lying far from all the other values.
  void remark_on_codes() const {
    constexpr std::array codes{9.99,    99.0,    99.9,   99.99,   999.0,   999.9,     999.99,
                               999.999, 9999.0,  9999.9, 9999.99, 99999.0, 99999.9,   999999.0,
                               32767.0, 65535.0, 1e20,   1e30,    1e34,    9.96921e36};
    const auto is_code = [&](double y) {
      return y == -32768 || std::ranges::find(codes, std::abs(y)) != codes.end();
    };
    double low = std::numeric_limits<double>::infinity();
    double high = -low;
    for (const double y : samples_.y) {
      if (is_code(y)) continue;
      low = std::min(low, y);
      high = std::max(high, y);
    }
    const auto far = std::ranges::find_if(samples_.y, [&](double y) {
      return low <= high && std::max(low - y, y - high) > high - low;
    });
    if (far == samples_.y.end()) return;
    const std::string code = detail::shortest_text(*far);
    remark(rows_[static_cast<std::size_t>(far - samples_.y.begin())],
           "y is " + code + ", far from the other values; if that stands for a gap, give " +
               "--missing " + code + " --gaps skip");
  }

  [[nodiscard]] std::string x_text(std::size_t k) const {
    return samples_.ticks.counts.empty() ? detail::shortest_text(samples_.x[k])
                                         : printable(x_texts_[k].substr(0, 80));
  }

  [[nodiscard]] std::string place_of_row(std::size_t i) const {
    if (contents_.array) return "entry " + std::to_string(i + 1);
    const Sheet& sheet = contents_.sheet;
    return place_in_list(contents_.document(), sheet.row(0)[0], sheet.row(sheet.rows() - 1)[0],
                         sheet.row(i)[0], i);
  }

  void remark(std::size_t row, const std::string& message) const {
    if (warn_ != nullptr) warn_(contents_.name + ", " + place_of_row(row) + ": " + message);
  }

  SampleOptions options_;
  GapTest is_gap_;
  Warn warn_;
  Wanted wanted_;
  Contents contents_;
  Samples samples_;
  Positions rows_;  ///< of the file, for each sample
  Pieces x_texts_;
  std::vector<std::string> joined_;
  std::vector<FixedPoint> decimals_;
};

}  // namespace

Samples read_samples(Source source, const std::vector<std::string>& columns,
                     const SampleOptions& options) {
  const auto reader = std::make_shared<SampleReader>(std::move(source), columns, options);
  Samples samples = reader->read();
  if (!samples.ticks.counts.empty()) {
    samples.written_x = [reader](std::size_t k) { return reader->written_x(k); };
  }
  return samples;
}

}  // namespace fdw::io
