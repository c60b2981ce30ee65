// Working arrays that are kept from one call to the next, since fresh pages cost more than a sweep.
#pragma once

#include <hwy/aligned_allocator.h>

#include <array>
#include <cstddef>
#include <list>
#include <memory_resource>
#include <mutex>
#include <new>
#include <span>

namespace fdw::detail {

/// Memory on the stack for the bookkeeping of one call. The heap takes what is beyond it.
template <std::size_t Bytes>
class StackArena {
 public:
  [[nodiscard]] std::pmr::memory_resource* get() { return &resource_; }

 private:
  std::array<std::byte, Bytes> bytes_;
  std::pmr::monotonic_buffer_resource resource_{bytes_.data(), Bytes,
                                                std::pmr::new_delete_resource()};
};

/// Threads may borrow from one pool at once.
class ScratchPool {
  struct Block {
    hwy::AlignedFreeUniquePtr<std::byte[]> memory;
    std::size_t bytes = 0;
  };

 public:
  ScratchPool() = default;
  ScratchPool(const ScratchPool& /*other*/) {}
  ScratchPool& operator=(const ScratchPool&) = delete;

  /// Uninitialised entries, which go back to the pool with the loan.
  template <class T>
  class Loan {
   public:
    Loan(ScratchPool& pool, std::size_t count) : pool_(pool), count_(count) {
      {
        const std::scoped_lock lock(pool.mutex_);
        if (!pool.idle_.empty()) held_.splice(held_.end(), pool.idle_, pool.idle_.begin());
      }
      if (held_.empty()) held_.emplace_back();
      if (Block& block = held_.front(); block.bytes < count * sizeof(T)) {
        block = {hwy::AllocateAligned<std::byte>(count * sizeof(T)), count * sizeof(T)};
        if (!block.memory) throw std::bad_alloc();
      }
    }
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan() {
      const std::scoped_lock lock(pool_.mutex_);
      pool_.idle_.splice(pool_.idle_.begin(), held_);
    }

    [[nodiscard]] std::span<T> entries() const {
      return {reinterpret_cast<T*>(held_.front().memory.get()), count_};
    }

   private:
    ScratchPool& pool_;
    std::size_t count_;
    std::list<Block> held_;
  };

 private:
  std::mutex mutex_;
  std::list<Block> idle_;
};

}  // namespace fdw::detail
