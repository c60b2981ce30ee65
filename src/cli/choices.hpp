// Lists of names, for the options that choose among them.
#pragma once

#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/parser.hpp"

namespace fdw::cli {

/// The name() of each enumerator.
template <std::ranges::range Choices>
std::vector<std::string> names_of(const Choices& choices) {
  std::vector<std::string> names;
  names.reserve(std::ranges::size(choices));
  for (const auto choice : choices) names.emplace_back(name(choice));
  return names;
}

/// "a, b or c", with "(default)" after the one that is.
template <std::ranges::sized_range Words>
std::string alternatives(const Words& words, std::string_view by_default = {}) {
  std::string text;
  std::size_t left = std::ranges::size(words);
  for (const auto& word : words) {
    text.append(word).append(word == by_default ? " (default)" : "");
    --left;
    text.append(left == 0 ? "" : left == 1 ? " or " : ", ");
  }
  return text;
}

/// An option whose help is the list of its choices.
inline Option named_option(std::string option, std::vector<std::string> choices,
                           std::string_view by_default = {}) {
  std::string help = alternatives(choices, by_default);
  return {.name = std::move(option),
          .value = "NAME",
          .help = std::move(help),
          .choices = std::move(choices)};
}

}  // namespace fdw::cli
