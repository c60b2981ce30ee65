#include "cli/file_checks.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <fdweights/plot/plot.hpp>
#include <optional>
#include <string>
#include <vector>

#include "support/output_file.hpp"

namespace fdw::cli {
namespace {

/// A file that the command reads or writes.
struct FileUse {
  std::string option;
  std::string path;
  int stream;  ///< what the path "-" stands for

  [[nodiscard]] std::optional<struct stat> status() const {
    struct stat found {};
    const int failed = path == "-" ? ::fstat(stream, &found) : ::stat(path.c_str(), &found);
    return failed == 0 ? std::optional(found) : std::nullopt;
  }
};

/// Terminals and pipes lose nothing by being shared, so only regular files count.
bool same_file(const FileUse& a, const FileUse& b) {
  const auto first = a.status(), second = b.status();
  if (first && second) {
    return S_ISREG(first->st_mode) && first->st_dev == second->st_dev &&
           first->st_ino == second->st_ino;
  }
  const bool both_new = !first && !second && a.stream == b.stream;
  return both_new && io::end_of_links(a.path) == io::end_of_links(b.path);
}

}  // namespace

void check_files(const Arguments& arguments) {
  std::vector<FileUse> outputs{{arguments.has("--output") ? "--output" : "standard output",
                                arguments.find("--output").value_or("-"), STDOUT_FILENO}};
  if (const auto picture = arguments.find("--plot")) {
    outputs.push_back({"--plot", *picture, STDOUT_FILENO});
    if (same_file(outputs[0], outputs[1])) {
      refuse("--plot and ", outputs[0].option, " name the same file; give each its own");
    }
  }
  std::string from_stdin;
  for (const std::string& option : arguments.input_options()) {
    const FileUse input{option, arguments.text(option), STDIN_FILENO};
    for (const FileUse& output : outputs) {
      if (!same_file(input, output)) continue;
      refuse(output.option, " names the file that ", option,
             " reads, which would be lost; write to another file");
    }
    if (input.path != "-") continue;
    if (!from_stdin.empty()) {
      refuse(from_stdin, " and ", option,
             " cannot both come from standard input; save one in a file");
    }
    from_stdin = option;
  }
  if (outputs.size() > 1) plot::check(outputs[1].path);
}

}  // namespace fdw::cli
