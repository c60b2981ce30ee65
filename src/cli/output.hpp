// Where results go (--format and -o), and warnings.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/arguments.hpp"
#include "cli/formats/write.hpp"
#include "cli/progress.hpp"

namespace fdw::cli {

/// What a command can write.
enum class Offer {
  numbers,           ///< every io::Format
  labelled_records,  ///< those that hold text
  formula            ///< every io::Format, and every Language
};

enum class Language { c, fortran, python, latex };

/// --format and --output.
OptionGroup output_options(Offer offer = Offer::numbers);

/// Make this before the work, so that a bad format or folder is refused at once. Read every option
/// before writing: one whose value is still unread then has had no effect, and is refused.
class Output {
 public:
  explicit Output(const Arguments& arguments, Offer offer = Offer::numbers);

  /// `table` if a language was chosen.
  [[nodiscard]] io::Format format() const { return format_; }
  [[nodiscard]] std::optional<Language> language() const { return language_; }

  /// Writes the whole result: an io::Table, io::NamedRows, io::Rows or io::SparseRows.
  template <class Result>
  void write(const Result& result) {
    if constexpr (requires { result.row(0); }) {
      ProgressLine progress;
      Result watched{result.count, result.columns, [&, pass = 0](std::size_t i) mutable {
                       show_row(progress, pass += i == 0 ? 1 : 0, i, result.count);
                       return result.row(i);
                     }};
      io::write(file(), written_format(), watched);
    } else {
      io::write(file(), written_format(), result);
    }
    finish();
  }

  /// Writes the whole result: one value a line.
  template <class T>
  void write_vector(const std::vector<T>& values) {
    io::write_vector(file(), format_, values);
    finish();
  }

  /// For a result in several parts: write them to file(), then call finish().
  [[nodiscard]] io::OutputFile& file();
  void finish();

 private:
  /// A table that is kept in a file keeps every digit.
  [[nodiscard]] io::Format written_format() const;
  static void show_row(ProgressLine& progress, int pass, std::size_t row, std::size_t rows);

  const Arguments& arguments_;
  io::Format format_ = io::Format::table;
  std::optional<Language> language_;
  io::OutputFile file_;
};

/// Prints "fdweights: KIND: MESSAGE" on standard error.
void report(std::string_view kind, std::string_view message);
inline void warn(std::string_view message) { report("warning", message); }

}  // namespace fdw::cli
