// Buffered output that replaces a file whole or not at all.
#pragma once

#include <string>
#include <string_view>

namespace fdw::io {

/// A regular file is written beside its final place, and takes that place in commit(). Devices,
/// pipes and "-" (standard output) are written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Discards whatever was not committed.
  ~OutputFile();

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
};

}  // namespace fdw::io
