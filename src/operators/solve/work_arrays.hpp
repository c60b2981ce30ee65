// Arrays the size of a grid that are kept from one solve to the next, since fresh memory costs as
// much as a fast solve does. Each thread borrows its own.
#pragma once

#include <cstddef>
#include <list>
#include <mutex>
#include <span>
#include <vector>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

template <MatrixEntry T>
struct WorkArrays {
  std::mutex mutex;
  std::list<std::vector<T>> idle;
};

/// A span that is borrowed while it lives. It starts with any values.
template <MatrixEntry T>
class WorkArray : public std::span<T> {
 public:
  WorkArray(WorkArrays<T>& pool, std::size_t size) : pool_(pool) {
    {
      const std::scoped_lock lock(pool.mutex);
      if (!pool.idle.empty()) held_.splice(held_.end(), pool.idle, pool.idle.begin());
    }
    if (held_.empty()) held_.emplace_back();
    held_.front().resize(size);
    std::span<T>::operator=(held_.front());
  }
  WorkArray(const WorkArray&) = delete;
  WorkArray& operator=(const WorkArray&) = delete;
  ~WorkArray() {
    const std::scoped_lock lock(pool_.mutex);
    pool_.idle.splice(pool_.idle.begin(), held_);
  }

 private:
  WorkArrays<T>& pool_;
  std::list<std::vector<T>> held_;  ///< a list, so that giving it back cannot fail
};

}  // namespace fdw::detail
