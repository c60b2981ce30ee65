#include "cli/output.hpp"

#include <algorithm>
#include <cstdio>

#include "support/text.hpp"

namespace fdw::cli {
namespace {

io::Format chosen_format(const Arguments& arguments) {
  const Names names{"table", "csv", "json", "mtx", "npy"};  // in the order of io::Format
  const std::string extension = io::extension_of(arguments.find("--output").value_or(""));
  const auto* const implied = std::ranges::find(names, extension);
  if (arguments.has("--format")) {
    return static_cast<io::Format>(arguments.choice("--format", names));
  }
  if (implied != names.end()) return static_cast<io::Format>(implied - names.begin());
  if (!extension.empty() && extension != "txt") {
    refuse("cannot tell a format from the extension ", io::excerpt(extension),
           "; use .txt, .csv, .json, .mtx or .npy, or give --format");
  }
  return io::Format::table;
}

}  // namespace

OptionGroup output_options() {
  return {"Output",
          {{"--format", "NAME", "table (default, for people), csv, json, mtx or npy"},
           {"--output", "FILE", "Write here; the extension gives the format", "-o"}}};
}

Output::Output(const Arguments& arguments)
    : format_(chosen_format(arguments)), file_(arguments.find("--output").value_or("-")) {
  for (const std::string_view option : {"--exact", "--digits"}) {
    if (arguments.has(option) && io::holds_doubles_only(format_)) {
      refuse("mtx and npy hold only doubles; choose csv or json, or leave out ", option);
    }
  }
}

void Output::finish() {
  if (format_ == io::Format::json) file_ << "\n";
  file_.commit();
}

void report(std::string_view kind, std::string_view message) {
  const std::string line = "fdweights: " + std::string(kind) + ": " + io::printable(message) + "\n";
  std::fputs(line.c_str(), stderr);
}

}  // namespace fdw::cli
