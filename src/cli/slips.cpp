#include "cli/slips.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "cli/arguments.hpp"
#include "cli/choices.hpp"
#include "cli/formats/number.hpp"
#include "support/text.hpp"

namespace fdw::cli {
namespace {

/// Levenshtein's: the letters to add, drop or change.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t changed = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({changed, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// Without its hyphens, or the dashes that a word processor makes of them.
std::string_view undashed(std::string_view word) {
  while (io::take_sign(word)) continue;
  return word;
}

/// The names that `typed` is nearest to, if it is a part of them or a small slip away.
std::vector<std::string> likely_names(std::string_view typed, std::span<const std::string> names) {
  const std::string bare = io::folded(undashed(typed.substr(0, typed.find('='))));
  std::vector<std::string> likely;
  std::size_t least = std::min<std::size_t>(2, bare.size() / 2);
  for (const std::string& name : names) {
    const std::string_view stem = undashed(name);
    std::size_t distance = edit_distance(bare, stem);
    if (!bare.empty() && (stem.starts_with(bare) || stem.ends_with("-" + bare))) {
      distance = std::min({distance, least, std::size_t{1}});
    }
    if (distance < least) likely.clear();
    least = std::min(least, distance);
    if (distance == least) likely.push_back(name);
  }
  return likely;
}

std::vector<std::string> option_names(const Command& command) {
  std::vector<std::string> names{"--help"};
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) names.push_back(option.name);
  }
  return names;
}

std::vector<std::string> commands_with(const std::vector<Command>& commands,
                                       std::string_view option) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.option(option) != nullptr) names.push_back(command.name);
  }
  return names;
}

/// For a word that is not an option, and that no option takes as its value.
std::string stray_value(const Command& command, std::span<const std::string> words,
                        std::string_view word) {
  const Option* last = nullptr;
  for (std::size_t k = 0; k < words.size() && words[k] != word; ++k) {
    const Option* const option = command.option(words[k].substr(0, words[k].find('=')));
    if (option == nullptr) continue;
    last = option;
    if (!option->value.empty() && words[k].find('=') == std::string::npos) ++k;
  }
  const std::string shown = io::excerpt(word);
  if (last == nullptr) return shown + " needs the name of an option before it";
  if (last->value.empty()) return fmt::format("{} takes no value; leave out {}", last->name, shown);
  const bool list = last->value == "LIST" || last->value.find(',') != std::string::npos;
  const bool name = last->value == "FILE" || last->value == "COLUMN" || last->name == "--column";
  return fmt::format("{} is one word too many for {}; {}", shown, last->name,
                     list   ? "join a list with commas and no spaces"
                     : name ? "put quotes round a name with spaces"
                            : "put the name of its own option before it");
}

/// Refuses a file where numbers belong and the reverse, and a range as other programs write it.
void refuse_misplaced_value(const Command& command, const Option& option,
                            const std::string& value) {
  constexpr std::string_view file_suffix = "-file";
  const bool numbers = value.find_first_not_of("0123456789+-.,/:eE ") == std::string::npos;
  std::error_code ignored;
  if (option.value == "LIST" && numbers && value.find(':') != std::string::npos) {
    refuse(option.name, " is ", io::excerpt(value),
           "; write a range of whole numbers as in -2..2, and list any others");
  }
  if (const std::string twin = option.name + std::string(file_suffix);
      command.option(twin) != nullptr && !numbers &&
      std::filesystem::is_regular_file(value, ignored)) {
    refuse(option.name, " takes numbers, and ", io::excerpt(value), " is a file; give it to ",
           twin);
  }
  if (!option.name.ends_with(file_suffix) || value.find(',') == std::string::npos) return;
  const std::string twin = option.name.substr(0, option.name.size() - file_suffix.size());
  if (command.option(twin) != nullptr && numbers && !std::filesystem::exists(value, ignored)) {
    refuse(option.name, " takes the name of a file; give numbers to ", twin);
  }
}

}  // namespace

void refuse_misread_words(const Command& command, std::span<const std::string> words) {
  for (std::size_t k = 0; k < words.size(); ++k) {
    const Option* const option = command.option(words[k]);
    // The parser would read -order as -o rder.
    if (option == nullptr && words[k].starts_with("-o") &&
        words[k].find('.') == std::string::npos) {
      if (const auto likely = likely_names(words[k], option_names(command)); !likely.empty()) {
        refuse(io::excerpt(words[k]), " is not an option here; try ", alternatives(likely),
               ", with two hyphens");
      }
    }
    if (option == nullptr || option->value.empty()) continue;
    const bool last = ++k == words.size();
    if (last || words[k].starts_with("--") || command.option(words[k]) != nullptr) {
      refuse(words[k - 1], " needs a value", last ? "" : " before " + io::excerpt(words[k]),
             ", as in ", words[k - 1], " ",
             option->choices.empty() ? option->value : option->choices.front());
    }
    refuse_misplaced_value(command, *option, words[k]);
  }
}

std::string unknown_command(const std::vector<Command>& commands, std::string_view word) {
  const std::string complaint = io::excerpt(word) + " is not a command";
  if (!commands_with(commands, word).empty()) return complaint + ", and the command comes first";
  std::vector<std::string> names{"--help", "--version"};
  for (const Command& command : commands) names.push_back(command.name);
  const std::vector<std::string> likely = likely_names(word, names);
  return likely.empty() ? complaint : complaint + " (try " + alternatives(likely) + ")";
}

std::string unknown_word(const std::vector<Command>& commands, const Command& command,
                         std::span<const std::string> words, std::string_view word) {
  const std::string_view bare = undashed(word);
  const bool meant_as_option = (bare != word && !bare.empty() && io::is_letter(bare[0])) ||
                               command.option("--" + std::string(word)) != nullptr;
  if (!meant_as_option) return stray_value(command, words, word);

  std::string complaint = io::excerpt(word) + " is not an option here";
  if (const auto owners = commands_with(commands, word); !owners.empty()) {
    complaint += ", but goes with " + alternatives(owners);
  }
  const std::vector<std::string> likely = likely_names(word, option_names(command));
  return likely.empty() ? complaint : complaint + "; try " + alternatives(likely);
}

}  // namespace fdw::cli
