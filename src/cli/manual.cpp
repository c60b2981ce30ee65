#include "cli/manual.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace fdw::cli {
namespace {

/// Text that roff prints as it stands, so that it can be copied into a shell.
std::string roff_text(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c == '.' && (result.empty() || result.back() == '\n')) result += "\\&";
    switch (c) {
      case '\\':
        result += "\\e";
        break;
      case '-':
        result += "\\-";
        break;
      case '\'':
        result += "\\(aq";
        break;
      case '^':
        result += "\\(ha";
        break;
      default:
        result += c;
    }
  }
  return result;
}

std::string manual_section(const Command& command) {
  std::string text =
      fmt::format(".SH \"fdweights {}\"\n{}.\n", command.name, roff_text(command.summary));
  for (const OptionGroup& group : command.groups) {
    text += fmt::format(".SS \"{}\"\n", roff_text(group.heading));
    for (const Option& option : group.options) {
      const std::string names = (option.alias.empty() ? "" : option.alias + ", ") + option.name;
      text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff_text(names), option.value,
                          roff_text(option.help));
    }
  }
  return text + fmt::format(".SS Example\n.EX\n{}\n.EE\n", roff_text(command.example));
}

/// Lines of a `case` on "COMMAND PREVIOUS-WORD".
std::string completion_cases(const Command& command) {
  std::string cases, names = "--help";
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      names += " " + option.name;
      if (option.value.empty()) continue;
      std::string choices;
      for (const std::string& choice : option.choices) choices += " " + choice;
      cases += fmt::format(
          "    '{} {}'{}) {} ;;\n", command.name, option.name,
          option.alias.empty() ? "" : fmt::format(" | '{} {}'", command.name, option.alias),
          option.value == "FILE" ? "compopt -o default; return"
                                 : fmt::format("words='{}'", io::trimmed(choices)));
    }
  }
  return cases + fmt::format("    '{} '*) words='{}' ;;\n", command.name, names);
}

}  // namespace

std::string manual_page(const std::vector<Command>& commands, std::string_view version) {
  std::string text = fmt::format(R"(.TH FDWEIGHTS 1 "" "{}" "User Commands"
.nh
.ad l
.SH NAME
fdweights \- {}
.SH SYNOPSIS
\fBfdweights\fR \fICOMMAND\fR [\fIOPTION\fR]...
.br
\fBfdweights\fR [\fICOMMAND\fR] \fB\-\-help\fR
.br
\fBfdweights\fR \fB\-\-version\fR | \fB\-\-manual\fR | \fB\-\-completion\fR
.SH DESCRIPTION
Results go to standard output, and warnings and progress to standard error.
A file is replaced whole or not at all, and never if it is an input.
An option that would have no effect is refused, and so is work that would take too long.
.SH COMMANDS
)",
                                 version, roff_text(program_summary));
  for (const Command& command : commands) {
    text += fmt::format(".TP\n.B {}\n{}\n", command.name, roff_text(command.summary));
  }
  for (const Command& command : commands) text += manual_section(command);
  return text + R"(.SH "EXIT STATUS"
0 on success, 2 for bad usage or input, and 1 for anything else.
.SH ENVIRONMENT
.TP
.B OMP_NUM_THREADS
The number of threads for large matrices.
.SH "SEE ALSO"
.BR gnuplot (1),
which draws the plots.
)";
}

std::string bash_completion(const std::vector<Command>& commands) {
  std::string cases, names;
  for (const Command& command : commands) {
    cases += completion_cases(command);
    names += command.name + " ";
  }
  return fmt::format(R"(# Completion of fdweights in bash, as 'fdweights --completion' prints it.
_fdweights() {{
  local words= command=
  COMPREPLY=()
  ((COMP_CWORD > 1)) && command=${{COMP_WORDS[1]}}
  case "$command $3" in
    ' '*) words='{}--help --version --manual --completion' ;;
{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -F _fdweights fdweights
)",
                     names, cases);
}

}  // namespace fdw::cli
