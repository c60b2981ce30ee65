// The only file that includes CLI11, which is slow to compile. Values stay text here.
#include "cli/parser.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <fdweights/support/error.hpp>

#include "cli/manual.hpp"
#include "cli/slips.hpp"
#include "support/text.hpp"

namespace fdw::cli {
namespace {

constexpr std::size_t help_column = 28;
constexpr std::size_t help_width = 80;
constexpr std::string_view version_line = "fdweights " FDWEIGHTS_VERSION;

std::string wrapped_help(std::string help) {
  std::ranges::replace(help, '\n', ' ');
  std::string text;
  std::size_t column = help_column;
  for (const std::string_view word : io::words(help)) {
    const bool fits = column + 1 + word.size() <= help_width;
    if (!text.empty()) text += fits ? ' ' : '\n';
    column = (fits ? column + 1 : help_column) + word.size();
    text += word;
  }
  return text;
}

/// Names are in lower case, with hyphens.
std::string as_name(std::string_view typed) {
  std::string name = io::folded(typed);
  std::ranges::replace(name, '_', '-');
  return name;
}

void declare(CLI::App& app, const Command& command) {
  CLI::App* const sub = app.add_subcommand(command.name, command.summary)->group("Commands");
  sub->footer("Example:\n" + command.example);
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      const std::string names =
          option.alias.empty() ? option.name : option.alias + "," + option.name;
      CLI::Option* const added = option.value.empty()
                                     ? sub->add_flag(names)->disable_flag_override()
                                     : sub->add_option(names)->type_name(option.value);
      added->description(wrapped_help(option.help))->group(group.heading);
    }
  }
}

Invocation collect(const CLI::App& sub, const Command& command) {
  Invocation invocation{&command, {}};
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      const CLI::results_t& values = sub.get_option(option.name)->results();
      if (values.size() > 1) {
        detail::fail(ErrorCode::invalid_argument, option.name, " is given ", values.size(),
                     " times; give it once");
      }
      if (values.empty()) continue;
      invocation.values[option.name] = option.choices.empty() ? values[0] : as_name(values[0]);
    }
  }
  return invocation;
}

}  // namespace

const Option* Command::option(std::string_view word) const {
  for (const OptionGroup& group : groups) {
    for (const Option& candidate : group.options) {
      if (candidate.name == word || (!word.empty() && candidate.alias == word)) return &candidate;
    }
  }
  return nullptr;
}

std::optional<Invocation> parse(const std::vector<Command>& commands, int argc, char** argv,
                                std::string& reply) {
  std::vector<std::string> words(argv + 1, argv + argc);
  if (!words.empty() && words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const auto chosen =
      std::ranges::find(commands, words.empty() ? "" : io::folded(words[0]), &Command::name);
  const std::span<const std::string> options = std::span(words).subspan(words.empty() ? 0 : 1);
  if (chosen != commands.end()) refuse_misread_words(*chosen, options);

  CLI::App app(std::string(program_summary) + ".", "fdweights");
  app.ignore_case();
  app.get_formatter()->column_width(help_column);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("--version", std::string(version_line));
  const CLI::Option* const manual =
      app.add_flag("--manual")->description("Print the manual page, for 'man -l -'");
  const CLI::Option* const completion =
      app.add_flag("--completion")->description("Print the script that completes words in bash");
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  app.require_subcommand(0, 1);
  std::string names;
  for (const Command& command : commands) {
    declare(app, command);
    names.append(names.empty() ? "" : ", ").append(command.name);
  }
  app.footer(
      "'fdweights COMMAND --help' lists a command's options.\n\n"
      "Example:\n$ fdweights weights --nodes -1..1 --order 2 --format csv\n1,-2,1");

  std::string complaint = "no command is given";
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
    if (manual->count() + completion->count() > 0) {
      reply = manual->count() > 0 ? manual_page(commands, version_line) : bash_completion(commands);
      return std::nullopt;
    }
    for (const Command& command : commands) {
      if (app.got_subcommand(command.name))
        return collect(*app.get_subcommand(command.name), command);
    }
  } catch (const CLI::CallForVersion& version) {
    reply = std::string(version.what()) + "\n";
    return std::nullopt;
  } catch (const CLI::CallForHelp&) {
    reply = app.help();
    return std::nullopt;
  } catch (const CLI::ExtrasError&) {
    complaint = chosen == commands.end()
                    ? unknown_command(commands, words[0])
                    : unknown_word(commands, *chosen, options, app.remaining(true).front());
  } catch (const CLI::ParseError& error) {
    complaint = error.what();
  }
  if (chosen == commands.end()) {
    detail::fail(ErrorCode::invalid_argument, complaint, "; choose from ", names,
                 ", or see 'fdweights --help'");
  }
  detail::fail(ErrorCode::invalid_argument, complaint, "; see 'fdweights ", chosen->name,
               " --help'");
}

}  // namespace fdw::cli
