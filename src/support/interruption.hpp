// How a front end can end a long call, as Python does on Ctrl-C.
#pragma once

#include <fdweights/detail/support/interruption.hpp>

namespace fdw::detail {

/// While it lives, each interruption_point() on its thread calls poll(), which may throw.
class Interrupter {
 public:
  Interrupter();
  Interrupter(const Interrupter&) = delete;
  Interrupter& operator=(const Interrupter&) = delete;
  virtual ~Interrupter();

  virtual void poll() = 0;

 protected:
  /// Polls the one that this has displaced on its thread, if there is any.
  void poll_outer() {
    if (outer_ != nullptr) outer_->poll();
  }

 private:
  Interrupter* outer_;
};

/// While it lives, interruption points on its thread do nothing.
class Uninterrupted final : Interrupter {
  void poll() override {}
};

}  // namespace fdw::detail
