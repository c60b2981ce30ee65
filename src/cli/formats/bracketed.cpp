#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>

#include "cli/formats/separator.hpp"
#include "cli/formats/sheet.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

constexpr std::string_view openers = "[({";
constexpr std::string_view closers = "])}";

/// The line from its first bracket on, if it opens an array: "[0", "x = np.array([0", "c(0".
std::optional<std::string_view> array_start(std::string_view line) {
  if (const std::size_t equals = line.find('='); equals != std::string_view::npos &&
                                                 is_letter(trimmed(line)[0]) &&
                                                 !line.substr(0, equals).ends_with("dtype")) {
    line.remove_prefix(equals + 1);
  } else if (const std::size_t arrow = line.find("<-"); arrow != std::string_view::npos) {
    line.remove_prefix(arrow + 2);
  }
  line = trimmed(line);
  for (const std::string_view call :
       {"np.array(", "numpy.array(", "array(", "tensor(", "matrix(", "c("}) {
    if (line.starts_with(call)) return line.substr(call.size() - 1);
  }
  if (line.find_first_of(openers) != 0) return std::nullopt;
  // A label may be in brackets, as R's [1,] is.
  if (const std::size_t close = line.find_first_of(closers);
      close < line.find_first_of(openers, 1) && close < line.find(' ') &&
      line.find_first_of(" \t,;", close) == close + 1 &&
      std::ranges::any_of(line.substr(close), is_digit)) {
    return std::nullopt;
  }
  // A header may start with a bracket too, as "[m]" does.
  const std::size_t inside = line.find_first_not_of("[({/ \t\"'");
  if (inside == std::string_view::npos) return line;
  const std::string_view word =
      line.substr(inside, line.find_first_of(" \t,;])}\"'", inside) - inside);
  return is_name(word) && !word.starts_with("np.") ? std::nullopt : std::optional(line);
}

/// Gathers the values between brackets, and where rows and lines end.
class ArrayScanner {
 public:
  explicit ArrayScanner(const Document& document) : document_(document) {}

  void scan_line(std::string_view rest) {
    const std::size_t before = values_.size();
    for (rest = trimmed(rest); !rest.empty(); rest = trimmed(rest)) {
      rest.remove_prefix(closed() ? scan_ending(rest) : scan_token(rest));
    }
    if (values_.size() > before) line_ends_.push_back(values_.size());
    if (after_comma_ && !closed()) continued_ = true;
  }

  /// `wrapped` says that lines of equal length are one list all the same.
  Sheet finish(std::string_view start, Expect expect, bool wrapped) {
    if (!closed()) document_.refuse(start, "this bracket is never closed; is the file cut short?");
    if (values_.empty()) document_.refuse(start, "the array is empty");
    // NumPy shows a long array as three values, "..." and three more.
    if (dots_after_ == 3 && values_.size() == 6) refuse_dots(values_[2]);
    if (row_ends_.size() == 1 && !continued_ && line_ends_.size() > 1 && is_even(line_ends_)) {
      if (expect == Expect::list && line_ends_[0] > 1 && !wrapped) {
        document_.refuse(start,
                         "these lines could be one list or the rows of a table; end each "
                         "with a comma for a list, or choose a column with --column");
      }
      if (expect != Expect::list) row_ends_ = line_ends_;
    }
    for (std::size_t i = 1; i < row_ends_.size(); ++i) {
      if (const std::size_t width = row_ends_[i] - row_ends_[i - 1]; width != row_ends_[0]) {
        document_.refuse(values_[row_ends_[i - 1]], "row ", i + 1, " has a length of ", width,
                         ", but the first has ", row_ends_[0], "; make the rows alike");
      }
    }
    return {.columns = row_ends_[0], .cells = std::move(values_)};
  }

 private:
  static bool is_even(const std::vector<std::size_t>& ends) {
    for (std::size_t i = 0; i < ends.size(); ++i) {
      if (ends[i] != (i + 1) * ends[0]) return false;
    }
    return true;
  }

  [[nodiscard]] bool closed() const { return opened_ && awaited_.empty(); }

  [[noreturn]] void refuse_dots(std::string_view where) const {
    document_.refuse(where, "'...' stands for values that were not printed; save the whole array");
  }

  void end_row() {
    if (values_.size() > (row_ends_.empty() ? 0 : row_ends_.back())) {
      row_ends_.push_back(values_.size());
    }
  }

  /// MATLAB's transpose changes no list, but would turn a table.
  std::size_t scan_ending(std::string_view rest) const {
    const bool is_list = row_ends_.size() <= 1 || row_ends_.size() == values_.size();
    if (rest[0] != ';' && !(is_list && is_one_of(rest[0], ".'"))) {
      document_.refuse(rest, excerpt(rest), " follows the array; remove it");
    }
    return 1;
  }

  std::size_t scan_token(std::string_view rest) {
    const char c = rest[0];
    if (const std::size_t kind = openers.find(c); kind != std::string_view::npos) {
      end_row();
      opened_ = true;
      awaited_ += closers[kind];
      return rest.starts_with("(/") ? 2 : 1;
    }
    if (is_one_of(c, closers)) {
      if (c != awaited_.back()) document_.refuse(rest, excerpt(rest), " closes another bracket");
      awaited_.pop_back();
      after_comma_ = false;
      end_row();
    } else if (c == ',') {
      if (after_comma_ || values_.empty()) document_.refuse(rest, "an entry is empty; fill it in");
      after_comma_ = true;
      has_commas_ = true;
    } else if (c == ';') {
      end_row();
    } else if (rest == "..." || rest == "&" || rest == "\\") {
      if (c == '.') dots_after_ = values_.size();
      continued_ = true;
      return rest.size();
    } else if (c != '&' && !rest.starts_with("/)")) {
      return scan_value(rest);
    }
    return 1;
  }

  std::size_t scan_value(std::string_view rest) {
    if (rest.starts_with("...")) refuse_dots(rest);
    std::size_t length = std::min(rest.find_first_of(" \t,;[](){}&", 1), rest.size());
    std::string_view value = rest.substr(0, length);
    if (value.starts_with("np.") && rest.substr(length).starts_with('(')) {  // np.float64(0.25)
      const std::size_t close = std::min(rest.find(')'), rest.size() - 1);
      value = rest.substr(length + 1, close - std::min(close, length + 1));
      length = close + 1;
    } else if (value.ends_with('/') && rest.substr(length).starts_with(')')) {
      value.remove_suffix(1);
    }
    const bool separated = std::exchange(after_comma_, false);
    if (value.starts_with("dtype=")) return length;
    const bool same_line = values_.size() > (line_ends_.empty() ? 0 : line_ends_.back());
    const bool same_row = values_.size() > (row_ends_.empty() ? 0 : row_ends_.back());
    has_gaps_ = has_gaps_ || (same_line && same_row && !separated);
    // [0,5 1,5] and [0,5; 1,5] may have decimal commas. The second is also a table, and refused.
    if (has_gaps_ && has_commas_) {
      document_.refuse(rest,
                       "both commas and blanks separate these numbers; use one of them, "
                       "and decimal points");
    }
    require_cells(values_.size() + 1, document_.name());
    values_.push_back(cells_of(value, blanks)[0]);
    return length;
  }

  const Document& document_;
  std::vector<std::string_view> values_;
  std::vector<std::size_t> row_ends_;   ///< counts of values, at each ';' and inner bracket
  std::vector<std::size_t> line_ends_;  ///< and at each line's end
  std::string awaited_;                 ///< the brackets to close, innermost last
  std::size_t dots_after_ = 0;
  bool opened_ = false;
  bool after_comma_ = false;
  bool continued_ = false;  ///< some line says that its row goes on
  bool has_commas_ = false;
  bool has_gaps_ = false;
};

/// NumPy breaks a printed list where the next value would pass column 75.
bool is_wrapped_by_numpy(std::string_view line) {
  constexpr std::size_t width = 75;
  return line.starts_with('[') && line.size() <= width &&
         line.size() + line.size() / words(line).size() + 2 >= width;
}

}  // namespace

std::optional<Sheet> bracketed_sheet(const Document& document, Lines lines, const Wanted& wanted) {
  // An array has no header, so below one a bracket starts a label.
  const std::size_t last = wanted.names().empty() ? lines.size() : 1;
  for (std::size_t k = 0; k < last; ++k) {
    if (const auto start = array_start(lines[k])) {
      ArrayScanner scanner(document);
      scanner.scan_line(*start);
      for (const std::string_view line : lines.subspan(k + 1)) scanner.scan_line(line);
      return scanner.finish(*start, wanted.expect, is_wrapped_by_numpy(lines[k]));
    }
    if (!starts_with_name(lines[k])) break;
  }
  return std::nullopt;
}

}  // namespace fdw::io
