#include "cli/progress.hpp"

#include <unistd.h>

#include <cstdio>
#include <string>

#include "support/text.hpp"

namespace fdw::cli {
namespace {

constexpr std::chrono::milliseconds progress_interval(200);

}  // namespace

ProgressLine::ProgressLine()
    : on_terminal_(isatty(STDERR_FILENO) != 0),
      next_(std::chrono::steady_clock::now() + progress_interval) {}

ProgressLine::~ProgressLine() {
  if (width_ > 0) std::fputs(("\r" + std::string(width_, ' ') + "\r").c_str(), stderr);
}

void ProgressLine::show(std::string_view task, double share) {
  const auto now = std::chrono::steady_clock::now();
  if (!on_terminal_ || now < next_) return;
  next_ = now + progress_interval;
  // Cut short, since a line that wraps cannot be written over.
  std::string line = io::printable(task.substr(0, 60));
  line += ": " + std::to_string(static_cast<int>(100 * share)) + "%";
  width_ = std::max(width_, line.size());
  line.resize(width_, ' ');
  std::fputs(("\r" + line).c_str(), stderr);
}

}  // namespace fdw::cli
