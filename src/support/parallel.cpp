// A program must have one OpenMP run-time library. If ours stood on a caller's link line ahead of
// theirs, it would answer omp_get_thread_num() for threads that it never started. So the library
// names none: it uses the program's, and loads one only where there is none. That rules out
// #pragma omp parallel, so the loop calls GOMP_parallel, which GCC's and LLVM's libraries both
// have.
#include "support/parallel.hpp"

#include <dlfcn.h>
#include <pthread.h>

#include <atomic>
#include <exception>
#include <mutex>

#include "support/arithmetic_scope.hpp"
#include "support/interruption.hpp"

extern "C" {
// NOLINTNEXTLINE(readability-identifier-naming)
[[gnu::weak]] void GOMP_parallel(void (*work)(void*), void* data, unsigned threads, unsigned flags);
[[gnu::weak]] int omp_get_max_threads() noexcept;
[[gnu::weak]] int omp_get_active_level() noexcept;
[[gnu::weak]] int omp_get_max_active_levels() noexcept;
}

namespace fdw::detail {
namespace {

/// The functions of one run-time library: by default the program's, which are null if it has none.
struct OpenMp {
  decltype(&GOMP_parallel) parallel = GOMP_parallel;
  decltype(&omp_get_max_threads) max_threads = omp_get_max_threads;
  decltype(&omp_get_active_level) active_level = omp_get_active_level;
  decltype(&omp_get_max_active_levels) max_active_levels = omp_get_max_active_levels;

  [[nodiscard]] bool complete() const {
    return parallel != nullptr && max_threads != nullptr && active_level != nullptr &&
           max_active_levels != nullptr;
  }
};

template <class Function>
void look_up(Function*& function, void* library, const char* name) {
  function = reinterpret_cast<Function*>(dlsym(library, name));
}

OpenMp find_openmp() {
  OpenMp found;
  for (const char* file : {"libgomp.so.1", "libomp.so.5", "libomp.so"}) {
    if (found.complete()) break;
    void* library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) continue;
    look_up(found.parallel, library, "GOMP_parallel");
    look_up(found.max_threads, library, "omp_get_max_threads");
    look_up(found.active_level, library, "omp_get_active_level");
    look_up(found.max_active_levels, library, "omp_get_max_active_levels");
  }
  return found;
}

const OpenMp openmp = find_openmp();

// A child of fork() inherits OpenMP's record of its threads but not the threads, and GCC's run-time
// library would wait for them for ever. The caller's own loops may have started them, so every
// child works alone. Ending them before the fork would cost the parent its threadprivate data.
// The flag is also false in a caller's static initialisers that run before these.
std::atomic<bool> threads_are_usable =
    openmp.complete() && pthread_atfork(nullptr, nullptr, [] { threads_are_usable = false; }) == 0;

/// Passes an interruption of one of a loop's threads on to the others.
class SharedInterrupter final : Interrupter {
 public:
  struct Abandoned {};

  explicit SharedInterrupter(std::atomic<bool>& interrupted) : interrupted_(interrupted) {}

 private:
  void poll() override {
    if (interrupted_) throw Abandoned();
    try {
      poll_outer();
    } catch (...) {
      interrupted_ = true;
      throw;
    }
  }

  std::atomic<bool>& interrupted_;
};

/// The indices of one loop, which the threads take one at a time.
struct SharedLoop {
  void (*step)(const void*, std::size_t);
  const void* body;
  std::atomic<std::size_t> end;  ///< falls to the lowest index that has thrown
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> interrupted = false;
  std::mutex failure_lock{};
  std::exception_ptr failure{};

  void work() noexcept {
    const ArithmeticScope scope;  // Each thread has settings of its own.
    const SharedInterrupter interrupter(interrupted);
    for (std::size_t k = next++; k < end; k = next++) {
      try {
        interruption_point();
        step(body, k);
      } catch (const SharedInterrupter::Abandoned&) {
        return;
      } catch (...) {
        const std::scoped_lock lock(failure_lock);
        if (k >= end) return;
        end = k;
        failure = std::current_exception();
      }
    }
  }
};

}  // namespace

std::size_t thread_count() {
  if (!threads_are_usable || openmp.active_level() >= openmp.max_active_levels()) return 1;
  return static_cast<std::size_t>(openmp.max_threads());
}

void share_among_threads(std::size_t count, void (*step)(const void*, std::size_t),
                         const void* body) {
  SharedLoop loop{.step = step, .body = body, .end = count};
  openmp.parallel([](void* shared) { static_cast<SharedLoop*>(shared)->work(); }, &loop, 0, 0);
  if (loop.failure) std::rethrow_exception(loop.failure);
}

}  // namespace fdw::detail
