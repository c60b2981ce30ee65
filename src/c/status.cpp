#include "c/status.hpp"

#include <array>
#include <cstdio>
#include <exception>
#include <fdweights/support/error.hpp>
#include <new>

namespace fdw::c {
namespace {

// Of fixed size, so that running out of memory can be reported.
thread_local std::array<char, 1024> last_message{};

int report(int status, const char* message) noexcept {
  std::snprintf(last_message.data(), last_message.size(), "%s", message);
  return status;
}

}  // namespace

int current_status() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return report(static_cast<int>(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    return report(FDW_OUT_OF_MEMORY, "there is not enough memory; use fewer nodes");
  } catch (const std::exception& error) {
    return report(FDW_INTERNAL_ERROR, error.what());
  } catch (...) {
    return report(FDW_INTERNAL_ERROR, "an unknown exception was thrown");
  }
}

}  // namespace fdw::c

const char* fdw_last_error() { return fdw::c::last_message.data(); }
