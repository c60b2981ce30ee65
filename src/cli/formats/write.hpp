// Tables and matrices in each output format. Doubles read back bit for bit from all but `table`.
#pragma once

#include <cstddef>
#include <fdweights/support/matrix.hpp>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "support/output_file.hpp"

namespace fdw::io {

/// `unrounded_table` is `table` with every digit, but in columns of a few digits, which are
/// estimates.
enum class Format { table, csv, json, mtx, npy, unrounded_table };

constexpr bool holds_doubles_only(Format format) {
  return format == Format::mtx || format == Format::npy;
}

/// A number that no double holds, such as 1/3. JSON has it as a string; mtx and npy refuse it.
struct Numeral {
  std::string text;
  bool quoted = true;  ///< false makes a decimal a number in JSON too
};

/// std::monostate is a missing value: empty in csv, null in json, NaN in mtx and npy.
using Cell = std::variant<std::monostate, std::string, long, double, Numeral>;

struct Column {
  std::string name;
  int digits = 0;  ///< significant digits of doubles in the `table` format; 0 shows them all
};

/// Records under a header. In json they are an array of objects.
struct Table {
  std::vector<Column> columns = {};
  std::vector<std::vector<Cell>> rows = {};
  std::vector<std::string> notes = {};  ///< lines for people, under the `table` format only
};

/// A matrix that is produced as it is written. row(i) is valid until the next call.
template <class T>
struct Rows {
  std::size_t count = 0;
  std::size_t columns = 0;
  std::function<std::span<const T>(std::size_t)> row;
};

/// Records of doubles under a header, for more of them than a Table should hold.
struct NamedRows {
  std::vector<std::string> names;
  Rows<double> rows;
  /// If set, what the formats of text show in place of a record's first number.
  std::function<Cell(std::size_t)> first = {};
};

struct SparseRow {
  std::span<const std::size_t> indices;
  std::span<const double> values;
};

/// The same, for a matrix that is mostly zeros.
struct SparseRows {
  std::size_t count = 0;
  std::size_t columns = 0;
  std::function<SparseRow(std::size_t)> row;
};

/// The most entries of a matrix that are held in memory at once: 64 MiB of doubles.
inline constexpr std::size_t block_entries = std::size_t{1} << 23;

/// Fills a block of rows, stored by columns, that starts at the given row of the matrix.
using BlockFiller = std::function<void(MatrixView<double>, std::size_t)>;

/// A matrix that is computed a block at a time. The first block is computed here, so that most
/// errors come before any output.
Rows<double> rows_in_blocks(std::size_t count, std::size_t columns, BlockFiller fill,
                            std::size_t entries = block_entries);
Rows<double> rows_of(MatrixView<const double> matrix);
Rows<double> rows_of(const SparseRows& matrix);

void write(OutputFile& out, Format format, const Table& table);
void write(OutputFile& out, Format format, const NamedRows& records);
/// One row a line, without a header. In json, an array of rows.
void write(OutputFile& out, Format format, const Rows<double>& matrix);
void write(OutputFile& out, Format format, const Rows<Numeral>& matrix);
/// As for a dense matrix, except that mtx is in coordinate form.
void write(OutputFile& out, Format format, const SparseRows& matrix);
/// One value a line. In json a flat array, and in npy an array of one dimension.
void write_vector(OutputFile& out, Format format, std::span<const double> values);
void write_vector(OutputFile& out, Format format, std::span<const Numeral> values);

/// Writes an object a member at a time.
class JsonObject {
 public:
  explicit JsonObject(OutputFile& out) : out_(out) { out_ << "{"; }
  /// Starts a member, whose value the caller writes in Format::json.
  OutputFile& member(std::string_view name);
  void member(std::string_view name, const Cell& value);
  void close() { out_ << "\n}"; }

 private:
  OutputFile& out_;
  std::string_view separator_ = "\n";
};

}  // namespace fdw::io
