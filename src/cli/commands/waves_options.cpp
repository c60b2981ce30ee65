#include "cli/commands/waves_options.hpp"

#include <fdweights/operators/stencil_operator.hpp>

#include "cli/choices.hpp"

namespace fdw::cli {

OptionGroup design_options() {
  return {"A design for waves, on evenly spaced nodes; it keeps the --accuracy (default 2)",
          {{"--band", "K", "Least squares, up to this wavenumber times the spacing: at most pi"},
           {"--tolerance", "E", "The widest band in which the speed errs by at most E, as in 1e-3"},
           named_option("--speed", names_of(all_speeds), name(WaveOptions{}.speed))}};
}

std::optional<WaveOptions> chosen_design(const Arguments& arguments) {
  arguments.require("--speed", {"--tolerance"});
  if (!arguments.has("--band") && !arguments.has("--tolerance")) return std::nullopt;
  const std::string_view aim = arguments.one_of({"--band", "--tolerance"});
  arguments.exclude(aim, {"--exact", "--digits", "--method", "--rounding"},
                    "a design has one method, and comes in doubles");
  arguments.exclude(aim, {"--bias", "--degree", "--multiplicity", "--implicit", "--rational"});
  WaveOptions design;
  if (arguments.has("--accuracy")) design.accuracy = arguments.integer("--accuracy", 0, max_width);
  if (arguments.has("--speed")) design.speed = speed_named(arguments.text("--speed"));
  (aim == "--band" ? design.band : design.tolerance) = arguments.number(aim);
  return design;
}

}  // namespace fdw::cli
