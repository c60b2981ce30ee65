#include "cli/formats/wrapped_list.hpp"

#include <algorithm>
#include <functional>
#include <string>

#include "support/text.hpp"

namespace fdw::io {

bool starts_r_vector(std::string_view line) { return trimmed(line).starts_with("[1] "); }

std::optional<Pieces> wrapped_list(const Document& document, Lines rows) {
  const bool from_r = starts_r_vector(rows[0]);
  const std::size_t width = words(rows[0]).size();
  if (rows.size() == 1 || width == 1) return {};
  Pieces cells;
  std::vector<double> values;
  for (const std::string_view& line : rows) {
    const Pieces row = words(line);
    if (row.size() > width || (row.size() < width && &line != &rows.back())) return {};
    if (from_r && row[0] != "[" + std::to_string(cells.size() + 1) + "]") return {};
    require_cells(cells.size() + row.size(), document.name());
    for (const std::string_view cell : Lines(row).subspan(from_r ? 1 : 0)) {
      cells.push_back(cell);
      if (scan(cell, values.emplace_back()) == Scan::not_a_number && !is_overflow(cell)) return {};
    }
  }
  if (from_r || std::ranges::any_of(cells, is_overflow)) return cells;
  const bool indented = std::ranges::all_of(rows, [](auto line) { return line[0] == ' '; });
  const bool sorted =
      std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater());
  const bool ragged = cells.size() % width != 0;
  // List output gives every real at least nine digits.
  const bool long_cells = std::ranges::all_of(cells, [](auto cell) { return cell.size() > 9; });
  if (ragged ? !indented && !sorted : !(indented && sorted && long_cells)) return {};
  if (!(ragged && indented && sorted) && !document.layout().separator) {
    document.remark(rows[0], "these lines are taken for one list, not for a table; give ",
                    "--separator space to confirm that, or --column to choose a column");
  }
  return cells;
}

}  // namespace fdw::io
