// From a file to the columns that are wanted, and from their cells to numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/formats/arrays.hpp"
#include "cli/formats/sheet.hpp"

namespace fdw::io {

using Positions = std::vector<std::size_t>;

/// How many columns a command takes, and the options that choose them.
struct ColumnCount {
  std::size_t least;
  std::size_t most;
  std::string_view choice;
  std::string_view options;

  [[nodiscard]] bool allows(std::size_t count) const { return count >= least && count <= most; }
};

inline constexpr ColumnCount one_column{1, 1, "one", "--column"};
inline constexpr ColumnCount x_and_y{2, 2, "two", "--x and --y"};
inline constexpr ColumnCount coordinates{1, 3, "1 to 3", "--columns"};

/// A file as an array that states its own shape, or else as a sheet of cells.
class Contents {
 public:
  Contents(Source source, const Wanted& wanted);

  /// Only for a sheet.
  [[nodiscard]] const Document& document() const { return document_.value(); }

  std::string name;
  std::optional<StatedMatrix> array;
  Sheet sheet;

 private:
  std::optional<Document> document_;
};

/// The wanted columns, or if none is named, those that hold values. Settles where the rows
/// start.
Positions chosen_columns(const Document& document, Sheet& sheet, const Wanted& wanted,
                         const ColumnCount& count);
/// The same among the columns of an array, which have no names.
Positions array_columns(const std::string& name, std::size_t columns, const Wanted& wanted,
                        const ColumnCount& count);

/// The columns that are not empty throughout.
Positions filled_columns(const Sheet& sheet);
bool holds_labels(const Sheet& sheet, std::size_t j);
void remark_on_row_names(const Document& document, const Sheet& sheet);
[[noreturn]] void ask_for_columns(const std::string& place, std::size_t found,
                                  const ColumnCount& count, const std::string& names = {});

/// Refuses a cell that is no number, and marks that could be grouping thousands.
template <Readable T>
std::vector<T> values_of(const Document& document, const Sheet& sheet, const Pieces& cells);

/// "line 3" for cell k of a list, or "line 3, entry 2" if the whole list is on one line.
std::string place_in_list(const Document& document, std::string_view first, std::string_view last,
                          std::string_view cell, std::size_t k);

template <Readable T>
void require_count(const std::string& name, std::size_t count) {
  if (count > max_values<T>) {
    detail::fail(ErrorCode::limit_exceeded, name, " has ", count, " numbers, past the limit of ",
                 max_values<T>);
  }
}

}  // namespace fdw::io
