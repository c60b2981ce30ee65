// The only file that includes CLI11, which is slow to compile. Values stay text here.
#include "cli/parser.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fdweights/support/error.hpp>

namespace fdw::cli {
namespace {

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
      added->description(option.help)->group(group.heading);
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
      if (!values.empty()) invocation.values[option.name] = values.front();
    }
  }
  return invocation;
}

}  // namespace

std::optional<Invocation> parse(const std::vector<Command>& commands, int argc, char** argv,
                                std::string& reply) {
  CLI::App app("Finite-difference weights and spectral differentiation matrices.", "fdweights");
  app.get_formatter()->column_width(28);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("--version", "fdweights " FDWEIGHTS_VERSION);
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
    app.parse(argc, argv);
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
    complaint = "'" + app.remaining(true).front() + "' is not " +
                (app.get_subcommands().empty() ? "a command" : "an option here");
  } catch (const CLI::ParseError& error) {
    complaint = error.what();
  }
  if (app.get_subcommands().empty()) {
    detail::fail(ErrorCode::invalid_argument, complaint, "; choose from ", names,
                 ", or see 'fdweights --help'");
  }
  detail::fail(ErrorCode::invalid_argument, complaint, "; see 'fdweights ",
               app.get_subcommands().front()->get_name(), " --help'");
}

}  // namespace fdw::cli
