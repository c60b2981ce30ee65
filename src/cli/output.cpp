#include "cli/output.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <span>

#include "cli/choices.hpp"
#include "support/text.hpp"

namespace fdw::cli {
namespace {

struct FormatName {
  std::string_view name;
  std::string_view extension;
  io::Format format = io::Format::table;
  std::optional<Language> language = std::nullopt;
};

constexpr std::array format_names{
    FormatName{"table", "txt"},
    FormatName{"csv", "csv", io::Format::csv},
    FormatName{"json", "json", io::Format::json},
    FormatName{"mtx", "mtx", io::Format::mtx},
    FormatName{"npy", "npy", io::Format::npy},
    FormatName{.name = "c", .extension = "c", .language = Language::c},
    FormatName{.name = "fortran", .extension = "f90", .language = Language::fortran},
    FormatName{.name = "python", .extension = "py", .language = Language::python},
    FormatName{.name = "latex", .extension = "tex", .language = Language::latex},
};

bool is_offered(const FormatName& format, Offer offer) {
  if (format.language) return offer == Offer::formula;
  return offer != Offer::labelled_records || !io::holds_doubles_only(format.format);
}

std::vector<std::string> offered(Offer offer, std::string_view FormatName::*word,
                                 std::string_view prefix = {}) {
  std::vector<std::string> words;
  for (const FormatName& format : format_names) {
    if (is_offered(format, offer)) words.emplace_back(prefix).append(format.*word);
  }
  return words;
}

const FormatName& requested_format(const Arguments& arguments, Offer offer) {
  const std::string extension = io::extension_of(arguments.find("--output").value_or(""));
  if (extension == "svg" || extension == "png" || extension == "pdf") {
    refuse("--output writes numbers, and .", extension, " is for a picture; ",
           arguments.offers("--plot") ? "draw that with --plot" : "use another extension");
  }
  const auto* const implied = std::ranges::find(format_names, extension, &FormatName::extension);
  if (!arguments.has("--format")) {
    if (implied != format_names.end()) return *implied;
    if (extension.empty()) return format_names[0];
    refuse("cannot tell a format from the extension ", io::excerpt(extension), "; use ",
           alternatives(offered(offer, &FormatName::extension, ".")), ", or give --format");
  }
  const std::string& text = arguments.text("--format");
  const auto* const named = std::ranges::find_if(format_names, [&](const FormatName& format) {
    return format.name == text || format.extension == text;
  });
  if (named == format_names.end()) {
    refuse("--format is ", io::excerpt(text), "; choose ",
           alternatives(offered(offer, &FormatName::name)));
  }
  const bool any_text = extension == "txt" && named->format != io::Format::npy;
  if (implied != format_names.end() && implied != named && !any_text) {
    refuse("--format is ", text, ", but the name of the --output ends in .", extension,
           "; end it in .", named->extension, ", or leave out --format");
  }
  return *named;
}

}  // namespace

OptionGroup output_options(Offer offer) {
  const std::vector<std::string> names = offered(offer, &FormatName::name);
  return {
      "Output",
      {Option{.name = "--format",
              .value = "NAME",
              .help = alternatives(names, "table") + ". A table is for people, and may round",
              .choices = names},
       {"--output", "FILE", "Write here, with every digit; the extension gives the format", "-o"}}};
}

Output::Output(const Arguments& arguments, Offer offer)
    : arguments_(arguments), file_(arguments.find("--output").value_or("-")) {
  const FormatName& chosen = requested_format(arguments, offer);
  if (!is_offered(chosen, offer)) {
    refuse(chosen.language ? "only weno and the weights command write " + std::string(chosen.name)
                           : "this result holds names, and mtx and npy hold only numbers",
           "; choose ", alternatives(offered(offer, &FormatName::name)));
  }
  format_ = chosen.format;
  language_ = chosen.language;
  for (const std::string_view option : {"--exact", "--digits"}) {
    if (arguments.has(option) && io::holds_doubles_only(format_)) {
      refuse("mtx and npy hold only doubles; choose csv or json, or leave out ", option);
    }
  }
  // A terminal shows the result itself from then on; what reads a pipe may want the terminal too.
  if (!file_.is_regular()) {
    file_.before_first_write(
        [resume = file_.is_terminal() ? Resume::never : Resume::soon] { pause_progress(resume); });
  }
}

io::OutputFile& Output::file() {
  arguments_.refuse_unread();
  return file_;
}

void Output::finish() {
  if (format_ == io::Format::json) file_ << "\n";
  file_.commit();
}

io::Format Output::written_format() const {
  return format_ == io::Format::table && file_.is_regular() ? io::Format::unrounded_table : format_;
}

void Output::show_row(ProgressLine& progress, int pass, std::size_t row, std::size_t rows) {
  if (row % (1 + rows / 1000) != 0) return;
  progress.show(pass > 1 ? "rows, pass " + std::to_string(pass) : "rows",
                static_cast<double>(row) / static_cast<double>(rows));
}

void report(std::string_view kind, std::string_view message) {
  pause_progress(Resume::soon);
  const std::string line = "fdweights: " + std::string(kind) + ": " + io::printable(message) + "\n";
  std::fputs(line.c_str(), stderr);
}

}  // namespace fdw::cli
