// A command as plain data, and the parser that matches a command line to one.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fdw::cli {

class Arguments;

struct Option {
  std::string name;   ///< as in "--order"
  std::string value;  ///< what the help calls the value, as in "M"; empty for a flag
  std::string help;
  std::string alias = {};  ///< as in "-o"
  /// The names that the value is chosen from, if any. They may be typed in any letter case.
  std::vector<std::string> choices = {};
};

/// Options that the help lists under one heading.
struct OptionGroup {
  std::string heading;
  std::vector<Option> options;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<OptionGroup> groups;
  std::string example;  ///< ends the help: "$ fdweights ..." and what that prints
  void (*run)(const Arguments&);

  /// The option with this name or alias, or null.
  [[nodiscard]] const Option* option(std::string_view word) const;
};

struct Invocation {
  const Command* command;
  std::map<std::string, std::string> values;  ///< by name, for the options that were given
};

/// Nothing if the line asked for the help or the version, which `reply` then holds.
std::optional<Invocation> parse(const std::vector<Command>& commands, int argc, char** argv,
                                std::string& reply);

}  // namespace fdw::cli
