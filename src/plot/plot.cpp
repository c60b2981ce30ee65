#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <fdweights/plot/plot.hpp>
#include <fdweights/support/error.hpp>
#include <memory>
#include <system_error>

#include "plot/gnuplot.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): only glibc declares it

namespace fdw::plot {
namespace {

[[noreturn]] void fail_to_run(int cause) {
  detail::fail(ErrorCode::io_failure,
               "cannot run gnuplot: ", std::generic_category().message(cause));
}

/// A file without a name. Unlike a pipe, it cannot fill up and leave both processes waiting.
class Scratch {
 public:
  explicit Scratch(std::string_view text = "") : file_(std::tmpfile(), std::fclose) {
    if (!file_ || std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      fail_to_run(errno);
    }
  }

  [[nodiscard]] int descriptor() const { return ::fileno(file_.get()); }

  [[nodiscard]] std::string contents() const {
    std::string text(static_cast<std::size_t>(::lseek(descriptor(), 0, SEEK_END)), '\0');
    if (::pread(descriptor(), text.data(), text.size(), 0) != static_cast<ssize_t>(text.size())) {
      fail_to_run(errno);
    }
    return text;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

/// What gnuplot writes on standard output for this script. No shell is involved.
std::string run_gnuplot(const std::string& script) {
  const std::array streams{Scratch(script), Scratch(), Scratch()};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int k = 0; k < 3; ++k)
    posix_spawn_file_actions_adddup2(&actions, streams[k].descriptor(), k);
  std::string program = "gnuplot", without_settings = "--default-settings";
  const std::array<char*, 3> arguments{program.data(), without_settings.data(), nullptr};
  pid_t child = 0;
  const int cause =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (cause != 0) fail_to_run(cause);

  int status = 0;
  while (::waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) fail_to_run(errno);
  }
  std::string picture = streams[1].contents();
  if (status != 0 || picture.empty()) {
    const std::string log = streams[2].contents();
    std::string_view last_line = "it gave no reason";
    for (const std::string_view line : io::split(log, '\n'))
      last_line = line.empty() ? last_line : line;
    detail::fail(ErrorCode::io_failure, "gnuplot failed: ", io::printable(last_line));
  }
  return picture;
}

std::string picture_format(const std::string& path) {
  std::string extension = io::extension_of(path);
  if (extension != "svg" && extension != "png" && extension != "pdf") {
    detail::fail(ErrorCode::invalid_argument, "cannot tell a picture's format from ",
                 io::excerpt(path), "; end the name with .svg, .png or .pdf");
  }
  if (!available()) {
    detail::fail(ErrorCode::io_failure,
                 "plots need gnuplot, which is not on the PATH; install it (on Debian or Ubuntu: "
                 "sudo apt install gnuplot-nox)");
  }
  return extension;
}

}  // namespace

bool available() {
  const char* const path = std::getenv("PATH");
  for (const std::string_view folder : io::split(path != nullptr ? path : "/bin:/usr/bin", ':')) {
    const std::string program = std::string(folder.empty() ? "." : folder) + "/gnuplot";
    if (::access(program.c_str(), X_OK) == 0) return true;
  }
  return false;
}

void check(const std::string& path) {
  picture_format(path);
  const io::OutputFile never_committed(path);
}

void save(const Figure& figure, const std::string& path) {
  const std::string script = io::gnuplot_script(figure, picture_format(path));
  io::OutputFile file(path);
  file << run_gnuplot(script);
  file.commit();
}

}  // namespace fdw::plot
