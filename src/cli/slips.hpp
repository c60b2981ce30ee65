// What a person meant by a word that the parser cannot place.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/parser.hpp"

namespace fdw::cli {

/// Refuses what the parser would misread: an option whose value is left out, which would take the
/// next option for it, and a long option with one hyphen. Also a value meant for another option.
void refuse_misread_words(const Command& command, std::span<const std::string> words);

/// Why `word` is no command, and what to type instead.
std::string unknown_command(const std::vector<Command>& commands, std::string_view word);

/// The same for a word that `command` has no use for. `words` are all that follow the command.
std::string unknown_word(const std::vector<Command>& commands, const Command& command,
                         std::span<const std::string> words, std::string_view word);

}  // namespace fdw::cli
