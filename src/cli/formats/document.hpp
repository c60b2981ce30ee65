// A text file in any encoding, as UTF-8 whose pieces know which line they are on.
#pragma once

#include <fdweights/support/error.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "cli/formats/read.hpp"

namespace fdw::io {

class Document {
 public:
  /// Refuses what is not text. Every line end becomes '\n', and every kind of space a blank.
  explicit Document(Source source);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }

  /// The lines that hold anything, without their comments.
  [[nodiscard]] std::vector<std::string_view> lines() const;

  /// The line, from 1, of a view into text(). Takes linear time, so it is for messages only.
  [[nodiscard]] std::size_t line_of(std::string_view piece) const;
  /// "nodes.csv, line 3"
  [[nodiscard]] std::string place_of(std::string_view piece) const;

  template <detail::MessagePart... Parts>
  [[noreturn]] void refuse(std::string_view piece, const Parts&... parts) const {
    detail::fail(ErrorCode::bad_file, place_of(piece), ": ", parts...);
  }

 private:
  std::string name_;
  std::string text_;
};

/// Whether the text starts with the like of #N/A or #DIV/0!, which is a value and not a comment.
bool is_spreadsheet_error(std::string_view text);

/// Refuses a count of entries past max_cells.
void require_cells(std::size_t count, std::string_view name);

}  // namespace fdw::io
