#include "support/parallel.hpp"

#include <omp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <fdweights/grids.hpp>
#include <fdweights/weights.hpp>
#include <stdexcept>
#include <thread>
#include <vector>

#include "support/interruption.hpp"
#include "support/testing.hpp"

namespace {

/// Asks for three threads while it lives, whatever the machine and the environment say.
class ThreeThreads {
 public:
  ThreeThreads() { omp_set_num_threads(3); }
  ~ThreeThreads() { omp_set_num_threads(before_); }

 private:
  int before_ = omp_get_max_threads();
};

/// Whether `claim` holds in a forked child. One that hangs is ended by its alarm.
template <class Claim>
bool holds_after_fork(const Claim& claim) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(300);
    _exit(claim() ? 0 : 1);
  }
  int status = 0;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

TEST_CASE("a parallel loop visits each index once, and has one thread inside another", "[races]") {
  const ThreeThreads three;
  CHECK(fdw::detail::thread_count() == 3);
  const std::size_t nested = omp_get_max_active_levels() > 1 ? 3 : 1;
  std::vector<std::size_t> visits(100);
  fdw::detail::parallel_for(visits.size(), true,
                            [&](std::size_t k) { visits[k] += fdw::detail::thread_count(); });
  CHECK(std::ranges::count(visits, nested) == 100);
}

TEST_CASE("a parallel loop rethrows the error of the lowest index", "[races]") {
  const ThreeThreads three;
  fdw::test::check_refused(fdw::ErrorCode::singular, "index 17.", [] {
    fdw::detail::parallel_for(100, true, [](std::size_t k) {
      if (k >= 17) fdw::detail::fail(fdw::ErrorCode::singular, "index ", k, ".");
    });
  });
}

TEST_CASE("an interrupted loop makes no further call on its caller's thread") {
  struct Impatient : fdw::detail::Interrupter {
    void poll() override { throw std::runtime_error("interrupted"); }
  };
  const ThreeThreads three;
  const std::thread::id caller = std::this_thread::get_id();
  for (const bool threaded : {false, true}) {
    Impatient impatient;
    std::atomic<bool> called_here = false;
    // The other threads cannot finish so many before this one takes its first.
    CHECK_THROWS_WITH(fdw::detail::parallel_for(10'000'000'000, threaded,
                                                [&](std::size_t) {
                                                  if (std::this_thread::get_id() == caller)
                                                    called_here = true;
                                                }),
                      "interrupted");
    CHECK_FALSE(called_here);
  }
}

TEST_CASE("the child of a process that has used the threads gets the same matrix") {
  const ThreeThreads three;
  const std::vector<double> x = fdw::grid_nodes(fdw::Grid::chebyshev, 700);
  const fdw::Matrix<double> in_parent = fdw::diffmat(x, 2);
  fdw::detail::parallel_for(3, true, [](std::size_t) {});

  const auto works = [&] {
    std::vector<int> visits(10);
    fdw::detail::parallel_for(visits.size(), true, [&](std::size_t k) { ++visits[k]; });
    return std::ranges::count(visits, 1) == 10 && fdw::diffmat(x, 2) == in_parent;
  };
  CHECK(holds_after_fork([&] { return works() && holds_after_fork(works); }));
  CHECK(fdw::detail::thread_count() == 3);
}

TEST_CASE("the child of a process whose own loops have used the threads does not wait for them") {
  // A new thread has a team of its own, which the library has never met.
  bool child_worked = false;
  int kept_in_parent = 0;
  std::thread([&] {
    const ThreeThreads three;
    static thread_local int mark = 0;
#pragma omp parallel
    mark = 1;
    child_worked = holds_after_fork([] {
      std::atomic<int> visits = 0;
      fdw::detail::parallel_for(10, true, [&](std::size_t) { ++visits; });
      return visits == 10;
    });
#pragma omp parallel reduction(+ : kept_in_parent)
    kept_in_parent += mark;
  }).join();
  CHECK(child_worked);
  CHECK(kept_in_parent == 3);
}

TEST_CASE("two threads of a loop write one number", "[.][deliberate-race]") {
  const ThreeThreads three;
  std::atomic<int> arrived = 0;
  std::size_t last = 0;
  fdw::detail::parallel_for(2, true, [&](std::size_t k) {
    // Relaxed operations hold each thread to one index, and order nothing.
    arrived.fetch_add(1, std::memory_order_relaxed);
    while (arrived.load(std::memory_order_relaxed) < 2) std::this_thread::yield();
    last = k + 1;
  });
  CHECK(last > 0);
}
