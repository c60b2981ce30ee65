// From an enumerator's name back to the enumerator.
#pragma once

#include <fdweights/support/error.hpp>
#include <ranges>
#include <string>
#include <string_view>

namespace fdw::detail {

/// The choice whose name() is `text`. The error for any other text lists the names.
template <std::ranges::range Choices>
auto named(std::string_view text, const Choices& choices, std::string_view noun) {
  std::string names;
  for (const auto choice : choices) {
    if (name(choice) == text) return choice;
    names.append(names.empty() ? "" : ", ").append(name(choice));
  }
  fail(ErrorCode::invalid_argument, "unknown ", noun, " '", text, "'; choose from ", names);
}

}  // namespace fdw::detail
