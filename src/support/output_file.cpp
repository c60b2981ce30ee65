#include "support/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <fdweights/support/error.hpp>
#include <filesystem>
#include <random>
#include <system_error>
#include <utility>

#include "support/text.hpp"

namespace fdw::io {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t output_buffer_size = 1 << 16;
constexpr mode_t new_file_mode = 0666;  // less the umask

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat open {};
  return ::fstat(descriptor, &open) == 0 && open.st_dev == file.st_dev &&
         open.st_ino == file.st_ino;
}

std::string draft_name_beside(const fs::path& target) {
  std::random_device random;
  return target.parent_path() /
         (".fdweights-" + std::to_string(random()) + std::to_string(random()));
}

}  // namespace

std::string end_of_links(const std::string& path) {
  constexpr int most_links = 40;  // Linux's limit, past which they must form a loop
  std::error_code error;
  fs::path end = fs::absolute(path, error);
  for (int links = 0; !error && links < most_links; ++links) {
    const fs::path folder = fs::canonical(end.parent_path(), error);
    if (error) break;
    if (folder == "/dev/fd" || folder.string().starts_with("/proc/")) return {};
    end = folder / end.filename();
    if (!fs::is_symlink(end, error)) break;
    end = folder / fs::read_symlink(end, error);
  }
  return end;
}

OutputFile::OutputFile(const std::string& path)
    : name_(path == "-" ? "standard output" : printable(path)) {
  if (path.empty()) detail::fail(ErrorCode::invalid_argument, "the output file's name is empty");
  struct stat old {};
  const bool exists = path != "-" && ::stat(path.c_str(), &old) == 0;
  if (path != "-" && !exists && errno != ENOENT) fail_to_write();
  if (path != "-" && (!exists || S_ISREG(old.st_mode))) target_ = end_of_links(path);

  if (!target_.empty()) {
    if (exists && ::access(path.c_str(), W_OK) != 0) fail_to_write();
    open_draft();
    // Some file systems have no permissions to keep, so a failure here is none.
    if (exists && descriptor_ >= 0) ::fchmod(descriptor_, old.st_mode & 0777);
  } else if (path == "-" || (exists && is_open_as(STDOUT_FILENO, old))) {
    descriptor_ = ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else {
    descriptor_ = ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  }
  if (descriptor_ < 0) fail_to_write();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void OutputFile::open_draft() {
#ifdef O_TMPFILE
  // A draft without a name leaves nothing behind even if the process is killed.
  if (::access("/proc/self/fd", X_OK) == 0) {
    const fs::path folder = fs::path(target_).parent_path();
    descriptor_ = ::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_mode);
    if (descriptor_ >= 0) return;
  }
#endif
  const std::string draft = draft_name_beside(target_);
  descriptor_ = ::open(draft.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, new_file_mode);
  if (descriptor_ < 0) fail_to_write();
  draft_ = draft;
}

bool OutputFile::is_regular() const {
  struct stat file {};
  return ::fstat(descriptor_, &file) == 0 && S_ISREG(file.st_mode);
}

bool OutputFile::is_terminal() const { return ::isatty(descriptor_) != 0; }

OutputFile& OutputFile::operator<<(std::string_view bytes) {
  buffer_ += bytes;
  if (buffer_.size() >= output_buffer_size) flush();
  return *this;
}

void OutputFile::flush() {
  if (before_first_write_) std::exchange(before_first_write_, nullptr)();
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
    if (written >= 0) {
      rest.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      fail_to_write();
    }
  }
  buffer_.clear();
}

void OutputFile::commit() {
  flush();
  if (target_.empty()) return;
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail_to_write();
  if (draft_.empty()) {
    const std::string source = "/proc/self/fd/" + std::to_string(descriptor_);
    const std::string draft = draft_name_beside(target_);
    if (::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, draft.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail_to_write();
    }
    draft_ = draft;
  }
  if (::close(std::exchange(descriptor_, -1)) != 0) fail_to_write();
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail_to_write();
  draft_.clear();
}

void OutputFile::fail_to_write() const {
  const int cause = errno;
  detail::fail(ErrorCode::io_failure, "cannot write ", name_, ": ",
               cause == ENOENT ? "its folder does not exist; create that first"
                               : std::generic_category().message(cause));
}

}  // namespace fdw::io
