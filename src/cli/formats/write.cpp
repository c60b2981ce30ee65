#include "cli/formats/write.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <limits>

#include "support/text.hpp"

namespace fdw::io {
namespace {

using detail::fail;

/// A matrix in the `table` format is for a glance, so its lines are kept short.
constexpr int glance_digits = 8;

constexpr bool is_table(Format format) {
  return format == Format::table || format == Format::unrounded_table;
}

/// With 0 digits, the shortest text that reads back as the same double.
std::string number_text(double value, Format format, int digits = 0) {
  if (format == Format::json && !std::isfinite(value)) return "null";
  if (std::isnan(value)) return "nan";
  std::array<char, 32> text{};
  char* const first = text.data();
  char* const last = first + text.size();
  const bool estimate = digits < glance_digits && is_table(format);
  if (digits > 0 && (format == Format::table || estimate)) {
    return {first, std::to_chars(first, last, value, std::chars_format::general, digits).ptr};
  }
  // Readers take a long run of bare digits for an integer, which may not fit their integers.
  if (std::abs(value) >= 0x1p53) {
    return {first, std::to_chars(first, last, value, std::chars_format::scientific).ptr};
  }
  if (value == 0 && std::signbit(value)) return "-0.0";
  return {first, std::to_chars(first, last, value).ptr};
}

std::string number_text(const Numeral& value, Format format, int /*digits*/ = 0) {
  return format == Format::json && value.quoted ? '"' + value.text + '"' : value.text;
}

std::string escaped(std::string_view raw, Format format) {
  std::string text = printable(raw);
  if (is_table(format)) return text;
  if (format == Format::csv) {
    // A spreadsheet would run such text as a formula.
    if (text.find_first_of("=+-@") == 0) text.insert(text.begin(), '\'');
    if (text.find_first_of(",;\"") == std::string::npos) return text;
  }
  std::string result = "\"";
  for (const char c : text) {
    if (format == Format::json && (c == '"' || c == '\\')) result += '\\';
    if (format == Format::csv && c == '"') result += '"';
    result += c;
  }
  return result + '"';
}

std::string cell_text(const Cell& cell, Format format, int digits = 0) {
  if (const auto* text = std::get_if<std::string>(&cell)) return escaped(*text, format);
  if (const auto* integer = std::get_if<long>(&cell)) return std::to_string(*integer);
  if (const auto* number = std::get_if<double>(&cell)) return number_text(*number, format, digits);
  if (const auto* numeral = std::get_if<Numeral>(&cell)) return number_text(*numeral, format);
  return format == Format::json ? "null" : is_table(format) ? "-" : "";
}

[[noreturn]] void refuse_text(std::string_view what) {
  fail(ErrorCode::invalid_argument, "mtx and npy hold only doubles, not ", what,
       "; choose csv or json");
}

std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
}

void write_npy_header(OutputFile& out, const std::string& shape) {
  constexpr std::string_view magic("\x93NUMPY\x01\x00", 8);
  constexpr std::size_t alignment = 64;
  std::string header = std::endian::native == std::endian::little ? "{'descr': '<" : "{'descr': '>";
  header += "f8', 'fortran_order': False, 'shape': (" + shape + "), }";
  header.append(alignment - 1 - (magic.size() + 2 + header.size()) % alignment, ' ') += '\n';
  const std::array length{static_cast<char>(header.size()), static_cast<char>(header.size() >> 8)};
  out << magic << std::string_view(length.data(), length.size()) << header;
}

void write_bytes(OutputFile& out, std::span<const double> values) {
  out << std::string_view(reinterpret_cast<const char*>(values.data()), values.size_bytes());
}

/// The array form lists columns, so each pass over the rows gathers as many as memory allows.
void write_mtx_array(OutputFile& out, const Rows<double>& matrix) {
  out << "%%MatrixMarket matrix array real general\n"
      << std::to_string(matrix.count) << " " << std::to_string(matrix.columns) << "\n";
  const std::size_t most = 1 + 2 * block_entries / std::max<std::size_t>(matrix.count, 1);
  std::vector<double> entries;
  for (std::size_t first = 0; first < matrix.columns; first += most) {
    const std::size_t width = std::min(most, matrix.columns - first);
    entries.resize(matrix.count * width);
    for (std::size_t i = 0; i < matrix.count; ++i) {
      std::ranges::copy(matrix.row(i).subspan(first, width), &entries[i * width]);
    }
    for (std::size_t j = 0; j < width; ++j) {
      for (std::size_t i = 0; i < matrix.count; ++i) {
        out << number_text(entries[i * width + j], Format::mtx) << "\n";
      }
    }
  }
}

template <class T>
void write_joined(OutputFile& out, Format format, std::span<const T> values,
                  std::string_view separator) {
  for (std::size_t j = 0; j < values.size(); ++j) {
    out << (j == 0 ? "" : separator) << number_text(values[j], format);
  }
}

template <class T>
void write_aligned(OutputFile& out, Format format, const Rows<T>& matrix) {
  const int digits = matrix.columns == 1 ? 0 : glance_digits;
  std::vector<std::size_t> widths(matrix.columns);
  for (const bool measuring : {true, false}) {
    for (std::size_t i = 0; i < matrix.count; ++i) {
      const std::span<const T> row = matrix.row(i);
      for (std::size_t j = 0; j < row.size(); ++j) {
        const std::string text = number_text(row[j], format, digits);
        widths[j] = std::max(widths[j], text.size());
        if (!measuring) out << std::string(widths[j] - text.size() + (j == 0 ? 0 : 2), ' ') << text;
      }
      if (!measuring) out << "\n";
    }
  }
}

template <class T>
void write_text(OutputFile& out, Format format, const Rows<T>& matrix) {
  if (is_table(format)) return write_aligned(out, format, matrix);
  const bool json = format == Format::json;
  if (json) out << "[";
  for (std::size_t i = 0; i < matrix.count; ++i) {
    const std::span<const T> row = matrix.row(i);
    if (json) out << (i == 0 ? "\n  [" : ",\n  [");
    write_joined(out, format, row, json ? ", " : ",");
    out << (json ? "]" : "\n");
  }
  if (json) out << "\n]";
}

template <class T>
void write_column(OutputFile& out, Format format, std::span<const T> values) {
  if (format != Format::json) {
    return write(out, format,
                 Rows<T>{values.size(), 1, [=](auto i) { return values.subspan(i, 1); }});
  }
  out << "[";
  write_joined(out, format, values, ", ");
  out << "]";
}

/// Text goes to the left of its column, and numbers to the right.
void write_for_people(OutputFile& out, Format format, std::span<const Column> columns,
                      const Rows<Cell>& records) {
  std::vector<std::size_t> widths(columns.size());
  std::vector<bool> is_text(columns.size());
  for (const bool measuring : {true, false}) {
    const auto put = [&](std::size_t j, const std::string& text) {
      widths[j] = std::max(widths[j], width_of(text));
      if (measuring) return;
      const bool last = j + 1 == columns.size();
      const std::string padding(widths[j] - width_of(text), ' ');
      out << (is_text[j] ? "" : padding) << text << (is_text[j] && !last ? padding : "")
          << (last ? "\n" : "  ");
    };
    for (std::size_t j = 0; j < columns.size(); ++j) put(j, printable(columns[j].name));
    for (std::size_t i = 0; i < records.count; ++i) {
      const std::span<const Cell> cells = records.row(i);
      for (std::size_t j = 0; j < columns.size(); ++j) {
        if (i == 0) is_text[j] = std::holds_alternative<std::string>(cells[j]);
        put(j, cell_text(cells[j], format, columns[j].digits));
      }
    }
  }
}

void write_records(OutputFile& out, Format format, std::span<const Column> columns,
                   const Rows<Cell>& records) {
  if (is_table(format)) return write_for_people(out, format, columns, records);
  const bool json = format == Format::json;
  std::vector<std::string> names;
  for (const Column& column : columns) names.push_back(escaped(column.name, format));
  for (std::size_t j = 0; !json && j < names.size(); ++j) out << (j == 0 ? "" : ",") << names[j];
  out << (json ? "[" : "\n");
  for (std::size_t i = 0; i < records.count; ++i) {
    const std::span<const Cell> cells = records.row(i);
    if (json) out << (i == 0 ? "\n  {" : ",\n  {");
    for (std::size_t j = 0; j < names.size(); ++j) {
      if (j > 0) out << (json ? ", " : ",");
      if (json) out << names[j] << ": ";
      out << cell_text(cells[j], format);
    }
    out << (json ? "}" : "\n");
  }
  if (json) out << "\n]";
}

Matrix<double> as_matrix(const Table& table) {
  Matrix<double> matrix(table.rows.size(), table.columns.size());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      const Cell& cell = table.rows[i].at(j);
      if (const auto* number = std::get_if<double>(&cell)) {
        matrix(i, j) = *number;
      } else if (const auto* integer = std::get_if<long>(&cell)) {
        matrix(i, j) = static_cast<double>(*integer);
      } else if (std::holds_alternative<std::monostate>(cell)) {
        matrix(i, j) = std::numeric_limits<double>::quiet_NaN();
      } else {
        refuse_text("the text in the column " + excerpt(table.columns[j].name));
      }
    }
  }
  return matrix;
}

}  // namespace

Rows<double> rows_in_blocks(std::size_t count, std::size_t columns, BlockFiller fill,
                            std::size_t entries) {
  const std::size_t height = std::max<std::size_t>(entries / std::max<std::size_t>(columns, 1), 1);
  Rows<double> rows{
      count, columns,
      [=, fill = std::move(fill), storage = std::vector<double>(std::min(height, count) * columns),
       first = count, block = Rows<double>()](std::size_t i) mutable {
        if (const std::size_t start = i - i % height; start != first) {
          const MatrixView<double> view{storage.data(), std::min(height, count - start), columns};
          fill(view, start);
          block = rows_of(view);
          first = start;
        }
        return block.row(i - first);
      }};
  if (count > 0) rows.row(0);
  return rows;
}

Rows<double> rows_of(MatrixView<const double> matrix) {
  return {matrix.rows, matrix.columns,
          [matrix, row = std::vector<double>(matrix.columns)](std::size_t i) mutable {
            for (std::size_t j = 0; j < row.size(); ++j) row[j] = matrix(i, j);
            return std::span<const double>(row);
          }};
}

Rows<double> rows_of(const SparseRows& matrix) {
  return {matrix.count, matrix.columns,
          [matrix, row = std::vector<double>(matrix.columns)](std::size_t i) mutable {
            std::ranges::fill(row, 0.0);
            const auto [indices, values] = matrix.row(i);
            for (std::size_t k = 0; k < values.size(); ++k) row[indices[k]] = values[k];
            return std::span<const double>(row);
          }};
}

void write(OutputFile& out, Format format, const Table& table) {
  if (holds_doubles_only(format)) return write(out, format, rows_of(as_matrix(table).view()));
  write_records(out, format, table.columns,
                {table.rows.size(), table.columns.size(),
                 [&](std::size_t i) { return std::span(table.rows[i]); }});
  if (!is_table(format) || table.notes.empty()) return;
  out << "\n";
  for (const std::string& note : table.notes) out << printable(note) << "\n";
}

void write(OutputFile& out, Format format, const NamedRows& records) {
  if (holds_doubles_only(format)) return write(out, format, records.rows);
  std::vector<Column> columns;
  columns.reserve(records.names.size());
  for (const std::string& name : records.names) columns.push_back({name});
  std::vector<Cell> cells(columns.size());
  write_records(out, format, columns, {records.rows.count, columns.size(), [&](std::size_t i) {
                                         std::ranges::copy(records.rows.row(i), cells.begin());
                                         if (records.first) cells[0] = records.first(i);
                                         return std::span<const Cell>(cells);
                                       }});
}

void write(OutputFile& out, Format format, const Rows<double>& matrix) {
  if (format == Format::mtx) return write_mtx_array(out, matrix);
  if (format != Format::npy) return write_text(out, format, matrix);
  write_npy_header(out, std::to_string(matrix.count) + ", " + std::to_string(matrix.columns));
  for (std::size_t i = 0; i < matrix.count; ++i) write_bytes(out, matrix.row(i));
}

void write(OutputFile& out, Format format, const Rows<Numeral>& matrix) {
  if (holds_doubles_only(format)) refuse_text("fractions or long decimals");
  write_text(out, format, matrix);
}

void write(OutputFile& out, Format format, const SparseRows& matrix) {
  if (format != Format::mtx) return write(out, format, rows_of(matrix));
  std::size_t entries = 0;
  for (std::size_t i = 0; i < matrix.count; ++i) {
    for (const double value : matrix.row(i).values) entries += value == 0 ? 0 : 1;
  }
  out << "%%MatrixMarket matrix coordinate real general\n"
      << std::to_string(matrix.count) << " " << std::to_string(matrix.columns) << " "
      << std::to_string(entries) << "\n";
  for (std::size_t i = 0; i < matrix.count; ++i) {
    const std::string row = std::to_string(i + 1) + " ";
    const auto [indices, values] = matrix.row(i);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] == 0) continue;
      out << row << std::to_string(indices[k] + 1) << " " << number_text(values[k], format) << "\n";
    }
  }
}

void write_vector(OutputFile& out, Format format, std::span<const double> values) {
  if (format != Format::npy) return write_column(out, format, values);
  write_npy_header(out, std::to_string(values.size()) + ",");
  write_bytes(out, values);
}

void write_vector(OutputFile& out, Format format, std::span<const Numeral> values) {
  write_column(out, format, values);
}

OutputFile& JsonObject::member(std::string_view name) {
  out_ << separator_ << escaped(name, Format::json) << ": ";
  separator_ = ",\n";
  return out_;
}

void JsonObject::member(std::string_view name, const Cell& value) {
  member(name) << cell_text(value, Format::json);
}

}  // namespace fdw::io
