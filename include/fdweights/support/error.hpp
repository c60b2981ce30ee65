// The one exception that the library throws.
#pragma once

#include <fdweights/export.h>

#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>

namespace fdw {

/// The cause of an Error. The values are stable, and are the C interface's status codes too.
enum class ErrorCode {
  invalid_argument = 1,  ///< a value or a combination of options that has no meaning
  not_finite = 2,        ///< NaN or infinity in the input
  duplicate_nodes = 3,   ///< two equal nodes
  too_few_nodes = 4,     ///< fewer nodes than the order or the stencil needs
  out_of_range = 5,      ///< a result that the scalar type cannot hold
  limit_exceeded = 6,    ///< a size or a precision past a stated limit
  shape_mismatch = 7,    ///< data or a result of the wrong shape
  singular = 8,          ///< a problem with no unique solution
  bad_file = 9,          ///< input that cannot be opened or understood
  io_failure = 10,       ///< output that cannot be written, or a helper program that fails
};

/// What the library throws for bad input. what() names the value at fault, and a remedy.
class FDW_API Error : public std::runtime_error {
 public:
  /// An error with this cause and this message.
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

  /// The cause.
  [[nodiscard]] ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

namespace detail {

/// The shortest text that reads back as the same number, whatever the locale.
FDW_API std::string shortest_text(double value);

template <class Part>
concept MessagePart = std::convertible_to<Part, std::string_view> || std::is_arithmetic_v<Part>;

template <MessagePart Part>
std::string as_text(const Part& part) {
  if constexpr (std::floating_point<Part>) {
    return shortest_text(static_cast<double>(part));
  } else if constexpr (std::integral<Part>) {
    return std::to_string(part);
  } else {
    return std::string(part);
  }
}

/// Throws an Error whose message is the parts, joined.
template <MessagePart... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(ErrorCode code, const Parts&... parts) {
  std::string message;
  ((message += as_text(parts)), ...);
  throw Error(code, message);
}

}  // namespace detail
}  // namespace fdw
