// A value that is built when some thread first needs it.
#pragma once

#include <concepts>
#include <mutex>
#include <optional>

#include "support/interruption.hpp"

namespace fdw::detail {

template <class T>
class Lazy {
 public:
  template <class... Arguments>
    requires std::constructible_from<T, const Arguments&...>
  const T& get(const Arguments&... arguments) const {
    const std::scoped_lock lock(mutex_);
    if (!value_) {
      const Uninterrupted uninterrupted;  // A signal's handler must not run under this lock.
      value_.emplace(arguments...);
    }
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<T> value_;
};

}  // namespace fdw::detail
