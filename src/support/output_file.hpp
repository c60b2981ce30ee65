// Buffered output that replaces a file whole or not at all.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>

namespace fdw::io {

/// Where the links from `path` end, whether or not a file is there. Empty if they pass through an
/// open descriptor, as /dev/stdout does: whoever opened that expects it written, not replaced.
std::string end_of_links(const std::string& path);

/// A regular file is written beside its final place, and takes that place in commit(). Devices,
/// pipes and "-" (standard output) are written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Discards whatever was not committed.
  ~OutputFile();

  [[nodiscard]] bool is_regular() const;
  [[nodiscard]] bool is_terminal() const;
  void before_first_write(std::function<void()> call) { before_first_write_ = std::move(call); }

  OutputFile& operator<<(std::string_view bytes);
  void commit();

 private:
  void open_draft();
  void flush();
  [[noreturn]] void fail_to_write() const;

  std::string name_;    ///< for messages
  std::string target_;  ///< the file to replace; empty when writing directly
  std::string draft_;   ///< the name of the new file, while it has one of its own
  int descriptor_ = -1;
  std::string buffer_;
  std::function<void()> before_first_write_;
};

}  // namespace fdw::io
