#include "cli/progress.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>
#include <mutex>
#include <string>

#include "support/text.hpp"

namespace fdw::cli {
namespace {

using SteadyClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds progress_interval(200);

/// The one line that the terminal has for progress.
struct TerminalLine {
  const bool present = isatty(STDERR_FILENO) != 0;
  std::mutex mutex;
  SteadyClock::time_point quiet_until;
  std::string task;
  double share = 0;
  std::size_t width = 0;

  void draw(std::string text) {
    width = std::max(width, text.size());
    text.resize(width, ' ');
    std::fputs(("\r" + text).c_str(), stderr);
  }

  void wipe() {
    if (width > 0) std::fputs(("\r" + std::string(width, ' ') + "\r").c_str(), stderr);
    width = 0;
  }
};

TerminalLine& terminal_line() {
  static TerminalLine line;
  return line;
}

bool gnuplot_is_running() {
  siginfo_t child{};
  return ::waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) == 0;
}

}  // namespace

ProgressClock::ProgressClock(std::string_view command) {
  if (terminal_line().present) ticker_ = std::thread([this, command] { tick(command); });
}

ProgressClock::~ProgressClock() {
  if (!ticker_.joinable()) return;
  {
    const std::lock_guard lock(terminal_line().mutex);
    ended_ = true;
  }
  ending_.notify_one();
  ticker_.join();
}

void ProgressClock::tick(std::string_view command) {
  TerminalLine& line = terminal_line();
  const auto start = SteadyClock::now();
  std::unique_lock lock(line.mutex);
  for (std::clock_t used = std::clock();
       !ending_.wait_for(lock, progress_interval, [&] { return ended_; }); used = std::clock()) {
    // Waiting for someone to type, or to turn a pager's page, is no work, and they need the screen.
    const bool working = std::clock() - used > CLOCKS_PER_SEC / 500 || gnuplot_is_running();
    const auto now = SteadyClock::now();
    if (!working || now < line.quiet_until) continue;
    const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(now - start).count();
    if (!line.task.empty()) {
      line.draw(
          fmt::format("{}: {}%, {} s", line.task, static_cast<int>(100 * line.share), seconds));
    } else if (seconds > 0) {
      line.draw(fmt::format("{}: working, {} s", command, seconds));
    }
  }
  line.wipe();
}

ProgressLine::~ProgressLine() {
  if (!shown_) return;
  TerminalLine& line = terminal_line();
  const std::lock_guard lock(line.mutex);
  line.task.clear();
  line.wipe();
}

void ProgressLine::show(std::string_view task, double share) {
  TerminalLine& line = terminal_line();
  if (!line.present) return;
  const std::lock_guard lock(line.mutex);
  // Cut short, since a line that wraps cannot be written over.
  line.task = io::printable(task.substr(0, 60));
  line.share = share;
  shown_ = true;
}

void pause_progress(Resume resume) {
  TerminalLine& line = terminal_line();
  const std::lock_guard lock(line.mutex);
  line.wipe();
  line.quiet_until = std::max(line.quiet_until, resume == Resume::never
                                                    ? SteadyClock::time_point::max()
                                                    : SteadyClock::now() + 2 * progress_interval);
}

}  // namespace fdw::cli
