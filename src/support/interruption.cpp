#include "support/interruption.hpp"

#include <utility>

namespace fdw::detail {
namespace {

thread_local Interrupter* current_interrupter = nullptr;

}  // namespace

Interrupter::Interrupter() : outer_(std::exchange(current_interrupter, this)) {}
Interrupter::~Interrupter() { current_interrupter = outer_; }

void interruption_point() {
  if (current_interrupter != nullptr) current_interrupter->poll();
}

}  // namespace fdw::detail
