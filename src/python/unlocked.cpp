#include "python/unlocked.hpp"

#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace fdw::python {
namespace {

std::atomic<int> unlocked_calls = 0;

/// A coarse clock, which costs a few nanoseconds.
long milliseconds_now() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
}

// Python ends a thread that asks for the lock during its shutdown, by unwinding the stack. That
// would abort at the first noexcept frame, so the thread waits here for the process to end.
void take_lock(PyThreadState* state) {
  struct WaitIfUnwound {
    bool returned = false;
    ~WaitIfUnwound() {
      while (!returned) pause();
    }
  } guard;
  PyEval_RestoreThread(state);
  guard.returned = true;
}

// Static destructors, ours and OpenBLAS's, would free memory under a call that is still running.
void leave_running_calls(int status, void* /*argument*/) {
  if (unlocked_calls == 0) return;
  std::fflush(nullptr);
  _exit(status);
}

}  // namespace

Unlock::Unlock() : state_(PyEval_SaveThread()) { ++unlocked_calls; }

Unlock::~Unlock() {
  --unlocked_calls;
  take_lock(state_);
}

void Unlock::poll() {
  constexpr long interval = 50;
  const long now = milliseconds_now();
  if (next_poll_ == 0) next_poll_ = now + interval;
  if (now < next_poll_) return;
  next_poll_ = now + interval;
  take_lock(state_);
  struct Release {
    ~Release() { PyEval_SaveThread(); }
  } const release;
  if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
}

void Unlock::prepare_for_exit() {
  // A forked child has none of its parent's other threads.
  pthread_atfork(nullptr, nullptr, [] { unlocked_calls = 0; });
  // Registered as Python exits, the handler runs before all that were registered earlier.
  nanobind::module_::import_("atexit").attr("register")(
      nanobind::cpp_function([] { on_exit(leave_running_calls, nullptr); }));
}

}  // namespace fdw::python
