// A text file in any encoding, as UTF-8 whose pieces know which line they are on.
#pragma once

#include <fdweights/support/error.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "cli/formats/read.hpp"

namespace fdw::io {

using Pieces = std::vector<std::string_view>;

class Document {
 public:
  /// Refuses what is not text. Every line end becomes '\n', and every kind of space a blank.
  explicit Document(Source source);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  /// The text below the lines that the layout skips.
  [[nodiscard]] std::string_view body() const { return body_; }

  /// The lines of the body that hold anything, without their comments.
  [[nodiscard]] Pieces lines() const;
  /// The lines of the body that start as a comment does.
  [[nodiscard]] Pieces comments() const;
  /// The whole of the line in which a view into text() starts.
  [[nodiscard]] std::string_view line_at(std::string_view piece) const;

  /// The line, from 1, of a view into text(). Takes linear time, so it is for messages only.
  [[nodiscard]] std::size_t line_of(std::string_view piece) const;
  /// "nodes.csv, line 3"
  [[nodiscard]] std::string place_of(std::string_view piece) const;

  template <detail::MessagePart... Parts>
  [[noreturn]] void refuse(std::string_view piece, const Parts&... parts) const {
    detail::fail(ErrorCode::bad_file, place_of(piece), ": ", parts...);
  }

  /// Says which of two readings was taken.
  template <detail::MessagePart... Parts>
  void remark(std::string_view piece, const Parts&... parts) const {
    std::string message = place_of(piece) + ": ";
    ((message += detail::as_text(parts)), ...);
    if (warn_ != nullptr) warn_(message);
  }

 private:
  std::string name_;
  Layout layout_;
  Warn warn_;
  std::string text_;
  std::string_view body_;
};

/// Whether the text starts with a comment's mark, and not with a value such as #N/A.
bool starts_comment(std::string_view text);

/// Refuses a count of entries past max_cells.
void require_cells(std::size_t count, std::string_view name);

}  // namespace fdw::io
