#include "cli/arguments.hpp"

#include <algorithm>

#include "cli/choices.hpp"
#include "cli/output.hpp"
#include "support/text.hpp"

namespace fdw::cli {
namespace {

char separator_called(std::string_view name) {
  const std::string word = io::folded(name);
  if (word == "tab" || word == "\\t") return '\t';
  if (word == "space" || word == "blank") return ' ';
  if (word == "comma") return ',';
  if (word == "semicolon") return ';';
  if (word.size() != 1 || !io::is_one_of(word[0], io::possible_separators)) {
    refuse("--separator is ", io::excerpt(name), "; give tab, space, or one of ",
           io::trimmed(io::possible_separators), " in quotes, as in --separator ';'");
  }
  return word[0];
}

}  // namespace

OptionGroup file_options() {
  return {"Reading files",
          {{"--skip", "N", "Pass over the first N lines; 0 says that line 1 counts"},
           {"--separator", "C", "What parts the columns: one character, tab or space"}}};
}

Arguments::Arguments(Invocation invocation) : invocation_(std::move(invocation)) {
  for (const Option& option : file_options().options) {
    if (has(option.name) && input_options().empty()) {
      refuse(option.name, " says how to read a file, and none is given; leave it out");
    }
  }
}

bool Arguments::has(std::string_view name) const {
  return invocation_.values.contains(std::string(name));
}

bool Arguments::offers(std::string_view name) const {
  return invocation_.command->option(name) != nullptr;
}

std::optional<std::string> Arguments::find(std::string_view name) const {
  return has(name) ? std::optional(text(name)) : std::nullopt;
}

const std::string& Arguments::text(std::string_view name) const {
  one_of({name});
  read_.emplace(name);
  return invocation_.values.at(std::string(name));
}

std::vector<std::string> Arguments::words(std::string_view name) const {
  const std::vector<std::string_view> pieces = io::split(text(name), ',');
  return {pieces.begin(), pieces.end()};
}

std::size_t Arguments::choice(std::string_view name, Names choices) const {
  const auto* const found = std::ranges::find(choices, io::folded(text(name)));
  if (found == choices.end()) {
    refuse(name, " is ", io::excerpt(text(name)), "; choose ", alternatives(choices));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

int Arguments::integer(std::string_view name, long least, long most) const {
  std::string digits = text(name);
  // Large counts are often typed as 1e5.
  if (Rational value; io::scan(digits, value) == io::Scan::number && value.get_den() == 1) {
    if (value >= least && value <= most) digits = value.get_str();
  }
  return static_cast<int>(io::parse_integer(digits, name, least, most));
}

std::vector<int> Arguments::integers(std::string_view name, long least, long most) const {
  std::vector<int> values;
  for (const Rational& value : list<Rational>(name)) {
    const std::string place = std::string(name) + ", number " + std::to_string(values.size() + 1);
    values.push_back(static_cast<int>(io::parse_integer(value.get_str(), place, least, most)));
  }
  return values;
}

std::vector<std::string> Arguments::input_options() const {
  std::vector<std::string> names;
  for (const auto& [name, value] : invocation_.values) {
    if (name.ends_with("-file")) names.push_back(name);
  }
  return names;
}

io::Source Arguments::file(std::string_view name) const {
  io::Layout layout;
  if (has("--skip")) layout.skip = static_cast<std::size_t>(integer("--skip", 0, io::max_cells));
  if (has("--separator")) layout.separator = separator_called(text("--separator"));
  io::Source source = io::load(text(name));
  source.layout = layout;
  source.warn = warn;
  return source;
}

template <io::Readable T>
std::vector<T> Arguments::file_list(std::string_view name, io::Repeats repeats) const {
  return io::read_list<T>(file(name), find("--column"), repeats);
}

template std::vector<double> Arguments::file_list(std::string_view, io::Repeats) const;
template std::vector<Rational> Arguments::file_list(std::string_view, io::Repeats) const;

std::string_view Arguments::one_of(Names names) const {
  const auto* const given = std::ranges::find_if(names, [&](auto name) { return has(name); });
  if (given == names.end()) {
    const std::string& command = invocation_.command->name;
    refuse(command, " needs ", alternatives(names), "; see 'fdweights ", command, " --help'");
  }
  exclude(*given, names);
  return *given;
}

void Arguments::exclude(std::string_view name, Names others, std::string_view reason) const {
  for (const std::string_view other : others) {
    if (other != name && has(name) && has(other)) {
      refuse(name, " cannot be combined with ", other, reason.empty() ? "" : ": ", reason,
             "; leave one out");
    }
  }
}

void Arguments::require(std::string_view name, Names others) const {
  if (has(name) && std::ranges::none_of(others, [&](auto other) { return has(other); })) {
    refuse(name, " needs ", alternatives(others));
  }
}

void Arguments::refuse_unread() const {
  for (const auto& [name, value] : invocation_.values) {
    if (!read_.contains(name) && !invocation_.command->option(name)->value.empty()) {
      refuse(name, " has no effect with these options; leave it out");
    }
  }
}

}  // namespace fdw::cli
