// Calls that run without the interpreter's lock, and still answer to Ctrl-C and to exit.
#pragma once

#include <nanobind/nanobind.h>

#include "support/interruption.hpp"

namespace fdw::python {

/// While it lives, other Python threads run, and the library's interruption points run the
/// handlers of pending signals. An exception from one, such as KeyboardInterrupt, ends the call.
class Unlock final : private detail::Interrupter {
 public:
  Unlock();
  ~Unlock() override;

  /// Lets the process end while daemon threads are still inside calls.
  static void prepare_for_exit();

 private:
  void poll() override;

  PyThreadState* state_;
  long next_poll_ = 0;  ///< in milliseconds; 0 until the first interruption point
};

/// For a whole bound function.
using Unlocked = nanobind::call_guard<Unlock>;

}  // namespace fdw::python
