// Storage that is not initialised, from the caller's memory.
#pragma once

#include <cstddef>
#include <memory_resource>

namespace fdw::detail {

/// For types that need no destructor. It is aligned to a cache line.
template <class T>
class Workspace {
 public:
  Workspace(std::size_t count, std::pmr::memory_resource* memory)
      : count_(count),
        memory_(memory),
        data_(count == 0 ? nullptr
                         : static_cast<T*>(memory->allocate(count * sizeof(T), alignment))) {}
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() {
    if (count_ > 0) memory_->deallocate(data_, count_ * sizeof(T), alignment);
  }

  [[nodiscard]] T* data() const { return data_; }
  T& operator[](std::size_t k) const { return data_[k]; }

 private:
  static constexpr std::size_t alignment = 64;
  std::size_t count_;
  std::pmr::memory_resource* memory_;
  T* data_;
};

}  // namespace fdw::detail
