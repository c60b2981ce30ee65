#include "support/parallel.hpp"

#include <omp.h>
#include <pthread.h>

namespace fdw::detail {
namespace {

constinit std::atomic<bool> threads_were_used = false;
constinit std::atomic<bool> threads_were_lost = false;

// A child of fork() inherits OpenMP's record of its threads but not the threads, and GCC's run-time
// library would wait for them for ever. So such a child works alone.
void note_fork_in_child() { threads_were_lost = threads_were_used.load(); }

const bool forks_are_noted = pthread_atfork(nullptr, nullptr, note_fork_in_child) == 0;

}  // namespace

std::size_t thread_count() {
  if (!forks_are_noted || threads_were_lost) return 1;
  if (omp_get_active_level() >= omp_get_max_active_levels()) return 1;
  return static_cast<std::size_t>(omp_get_max_threads());
}

bool claim_threads() {
  if (thread_count() == 1) return false;
  threads_were_used = true;
  return true;
}

}  // namespace fdw::detail
