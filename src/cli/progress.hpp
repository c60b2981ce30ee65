// A line on standard error that shows that long work goes on, and how far it has got.
#pragma once

#include <condition_variable>
#include <string_view>
#include <thread>

namespace fdw::cli {

/// While it lives, and if standard error is a terminal, the line counts the seconds of any work
/// that takes a while. It wipes the line at the end.
class ProgressClock {
 public:
  explicit ProgressClock(std::string_view command);
  ProgressClock(const ProgressClock&) = delete;
  ProgressClock& operator=(const ProgressClock&) = delete;
  ~ProgressClock();

 private:
  void tick(std::string_view command);

  bool ended_ = false;
  std::condition_variable ending_;
  std::thread ticker_;
};

/// While it lives, the line names a task and the share of it that is done.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// `share` runs from 0 to 1.
  void show(std::string_view task, double share);

 private:
  bool shown_ = false;
};

enum class Resume { soon, never };

/// Wipes the line, to make way for other text on the terminal.
void pause_progress(Resume resume);

}  // namespace fdw::cli
