// Where results go (--format and -o), and warnings.
#pragma once

#include <string_view>

#include "cli/arguments.hpp"
#include "cli/formats/write.hpp"

namespace fdw::cli {

/// --format and --output.
OptionGroup output_options();

/// Make this before the work, so that a bad format or folder is refused at once.
class Output {
 public:
  explicit Output(const Arguments& arguments);

  [[nodiscard]] io::Format format() const { return format_; }

  /// Writes the whole result: an io::Table, io::Rows or io::SparseRows.
  template <class Result>
  void write(const Result& result) {
    io::write(file_, format_, result);
    finish();
  }

  /// Writes the whole result: one value a line.
  template <class T>
  void write_vector(const std::vector<T>& values) {
    io::write_vector(file_, format_, values);
    finish();
  }

  /// For a result in several parts: write them to file(), then call finish().
  [[nodiscard]] io::OutputFile& file() { return file_; }
  void finish();

 private:
  io::Format format_;
  io::OutputFile file_;
};

/// Prints "fdweights: KIND: MESSAGE" on standard error.
void report(std::string_view kind, std::string_view message);
inline void warn(std::string_view message) { report("warning", message); }

}  // namespace fdw::cli
