#include <array>
#include <cerrno>
#include <cstdio>
#include <fdweights/support/error.hpp>
#include <filesystem>
#include <memory>
#include <system_error>

#include "cli/formats/read.hpp"
#include "support/text.hpp"

namespace fdw::io {

Source load(const std::string& path) {
  const bool piped = path == "-";
  Source source{piped ? "standard input" : printable(path), {}};
  const auto fail_to_read = [&] {
    detail::fail(ErrorCode::bad_file, "cannot read ", source.name, ": ",
                 std::generic_category().message(errno));
  };
  const auto require_size = [&](std::uintmax_t size) {
    if (size > max_file_bytes) {
      detail::fail(ErrorCode::limit_exceeded, source.name, " is larger than the limit of ",
                   max_file_bytes >> 20, " MiB");
    }
  };

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      piped ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
  std::FILE* const file = piped ? stdin : opened.get();
  if (file == nullptr) fail_to_read();
  std::error_code size_unknown;
  if (const auto size = std::filesystem::file_size(path, size_unknown); !piped && !size_unknown) {
    require_size(size);
    source.bytes.reserve(size);
  }
  std::array<char, 1 << 16> block{};
  while (std::feof(file) == 0) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) fail_to_read();
    require_size(source.bytes.size() + count);
    source.bytes.append(block.data(), count);
  }
  return source;
}

}  // namespace fdw::io
