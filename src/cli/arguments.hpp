// The options that a command was given, read on demand. Every error names the option.
#pragma once

#include <fdweights/support/error.hpp>
#include <initializer_list>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "cli/formats/number.hpp"
#include "cli/formats/read.hpp"
#include "cli/parser.hpp"

namespace fdw::cli {

using Names = std::initializer_list<std::string_view>;

/// --skip and --separator, for every command that reads a file.
OptionGroup file_options();

/// Options go by their names, as in "--order". Reading one that was not given is a usage error.
class Arguments {
 public:
  explicit Arguments(Invocation invocation);

  [[nodiscard]] bool has(std::string_view name) const;
  /// Whether the command has such an option at all.
  [[nodiscard]] bool offers(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> find(std::string_view name) const;
  [[nodiscard]] const std::string& text(std::string_view name) const;
  /// The words of a list such as "chebyshev,equispaced".
  [[nodiscard]] std::vector<std::string> words(std::string_view name) const;
  /// The position of the option's value among `choices`.
  [[nodiscard]] std::size_t choice(std::string_view name, Names choices) const;

  [[nodiscard]] int integer(std::string_view name, long least, long most) const;
  /// A list such as "1..4,8".
  [[nodiscard]] std::vector<int> integers(std::string_view name, long least, long most) const;

  template <io::Readable T = double>
  [[nodiscard]] T number(std::string_view name) const {
    return io::parse_number<T>(text(name), name);
  }

  template <io::Readable T = double>
  [[nodiscard]] std::vector<T> list(std::string_view name,
                                    std::size_t limit = io::max_values<T>) const {
    return io::parse_list<T>(text(name), name, limit);
  }

  /// The options that were given and name a file to read: those whose names end in "-file".
  [[nodiscard]] std::vector<std::string> input_options() const;
  /// The file that the option names, with what --skip and --separator say of it.
  [[nodiscard]] io::Source file(std::string_view name) const;
  /// The numbers in the file that the option names, from the --column if that is given.
  template <io::Readable T = double>
  [[nodiscard]] std::vector<T> file_list(std::string_view name,
                                         io::Repeats repeats = io::Repeats::allowed) const;

  /// The one of `names` that was given; refuses none and several.
  std::string_view one_of(Names names) const;
  /// Refuses `name` together with any of `others`.
  void exclude(std::string_view name, Names others, std::string_view reason = {}) const;
  /// Refuses `name` without at least one of `others`.
  void require(std::string_view name, Names others) const;
  /// Refuses an option whose value was given and has not been read, and so has had no effect.
  void refuse_unread() const;

 private:
  Invocation invocation_;
  mutable std::set<std::string, std::less<>> read_;
};

/// Ends the command with exit status 2 and this message.
template <detail::MessagePart... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  detail::fail(ErrorCode::invalid_argument, parts...);
}

}  // namespace fdw::cli
