#include "cli/nodes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cli/choices.hpp"
#include "cli/output.hpp"

namespace fdw::cli {
namespace {

bool takes_scale(Grid grid) { return grid == Grid::hermite || grid == Grid::laguerre; }

void require_scalable(const Arguments& arguments, std::optional<Grid> grid) {
  if (arguments.has("--scale") && !(grid && takes_scale(*grid))) {
    refuse("--scale needs --grid hermite or laguerre; other grids take an --interval");
  }
}

template <io::Readable T>
std::optional<Interval<T>> grid_interval(const Arguments& arguments) {
  const auto ends = interval_ends<T>(arguments);
  return ends ? std::optional(Interval<T>{ends->first, ends->second}) : std::nullopt;
}

template <io::Readable T>
T positive_number(const Arguments& arguments, std::string_view name) {
  T value = arguments.number<T>(name);
  if (value <= 0) refuse(name, " is ", arguments.text(name), "; give a positive number");
  return value;
}

template <class T>
std::vector<T> divided(std::vector<T> nodes, const T& scale) {
  for (T& node : nodes) node /= scale;
  return nodes;
}

}  // namespace

OptionGroup own_node_options() {
  return {"Your own nodes",
          {{"--nodes", "LIST", "Numbers such as -1,0,1/2,2.5e-1, or a range such as -3..3"},
           {"--nodes-file", "FILE", "A text or npy file of nodes; - is standard input"},
           {"--column", "NAME", "The file's column, by name or by number from 1"}}};
}

OptionGroup grid_options() {
  return {"A named grid",
          {named_option("--grid", names_of(all_grids)),
           {"--points", "N", "The number of nodes"},
           {"--interval", "A,B", "The ends (default -1,1; for fourier 0 to 2 pi)"},
           {"--scale", "B", "Divide the hermite or laguerre nodes by B"}}};
}

template <io::Readable T>
std::vector<T> own_nodes(const Arguments& arguments, std::size_t limit) {
  arguments.require("--column", {"--nodes-file"});
  if (arguments.one_of({"--nodes", "--nodes-file"}) == "--nodes") {
    return arguments.list<T>("--nodes", std::min(limit, io::max_values<T>));
  }
  std::vector<T> nodes = arguments.file_list<T>("--nodes-file", io::Repeats::refused);
  if (nodes.size() > limit) {
    refuse(arguments.text("--nodes-file"), " has ", nodes.size(), " nodes, past the limit of ",
           limit);
  }
  return nodes;
}

template <io::Readable T>
std::optional<std::pair<T, T>> interval_ends(const Arguments& arguments) {
  if (arguments.has("--period") && arguments.find("--grid") == name(Grid::fourier)) {
    arguments.exclude("--period", {"--interval"}, "each sets the fourier grid's period");
    return std::pair(T(0), positive_number<T>(arguments, "--period"));
  }
  if (!arguments.has("--interval")) return std::nullopt;
  const std::vector<T> ends = arguments.list<T>("--interval");
  if (ends.size() != 2) refuse("--interval takes two numbers, as in 0,1, not ", ends.size());
  return std::pair(ends[0], ends[1]);
}

template <io::Readable T>
T grid_scale(const Arguments& arguments) {
  return arguments.has("--scale") ? positive_number<T>(arguments, "--scale") : T(1);
}

std::optional<double> chosen_period(const Arguments& arguments) {
  if (arguments.find("--grid") == name(Grid::fourier)) {
    const auto ends = interval_ends(arguments);
    return ends ? ends->second - ends->first : 2 * std::numbers::pi;
  }
  return arguments.has("--period") ? std::optional(arguments.number("--period")) : std::nullopt;
}

std::optional<Grid> chosen_grid(const Arguments& arguments) {
  const bool named = arguments.one_of({"--nodes", "--nodes-file", "--grid"}) == "--grid";
  arguments.require("--column", {"--nodes-file"});
  arguments.require("--points", {"--grid"});
  arguments.require("--interval", {"--grid"});
  const auto grid = named ? std::optional(grid_named(arguments.text("--grid"))) : std::nullopt;
  require_scalable(arguments, grid);
  return grid;
}

std::size_t grid_size(const Arguments& arguments, std::size_t limit) {
  const std::size_t most = std::min(limit, max_points(grid_named(arguments.text("--grid"))));
  return static_cast<std::size_t>(arguments.integer("--points", 1, static_cast<long>(most)));
}

std::vector<double> scaled_grid(const Arguments& arguments, Grid grid, std::size_t points) {
  std::vector<double> nodes = grid_nodes(grid, points, grid_interval<double>(arguments));
  if (!arguments.has("--scale")) return nodes;
  require_scalable(arguments, grid);
  nodes = divided(std::move(nodes), grid_scale(arguments));
  if (!std::ranges::all_of(nodes, [](double x) { return x == 0 || std::isnormal(x); })) {
    refuse("--scale takes the nodes out of the range of doubles; choose one nearer to 1");
  }
  return nodes;
}

bool has_own_matrix(Grid grid) {
  return grid == Grid::fourier || grid == Grid::sinc || takes_scale(grid);
}

template <io::Readable T>
std::vector<T> chosen_nodes(const Arguments& arguments, std::size_t limit) {
  const std::optional<Grid> grid = chosen_grid(arguments);
  if (!grid) return own_nodes<T>(arguments, limit);
  const std::size_t points = grid_size(arguments, std::min(limit, io::max_values<T>));
  if constexpr (std::same_as<T, Rational>) {
    return exact_grid_nodes(*grid, points, grid_interval<T>(arguments));
  } else {
    return scaled_grid(arguments, *grid, points);
  }
}

std::vector<Mpfr> precise_grid(const Arguments& arguments, std::size_t limit, Precision precision) {
  const Grid grid = grid_named(arguments.text("--grid"));
  return divided(
      grid_nodes(grid, grid_size(arguments, limit), precision, grid_interval<Rational>(arguments)),
      Mpfr(grid_scale<Rational>(arguments), precision));
}

template double grid_scale(const Arguments&);
template Rational grid_scale(const Arguments&);
template std::vector<double> chosen_nodes(const Arguments&, std::size_t);
template std::vector<Rational> chosen_nodes(const Arguments&, std::size_t);
template std::vector<double> own_nodes(const Arguments&, std::size_t);
template std::vector<Rational> own_nodes(const Arguments&, std::size_t);
template std::optional<std::pair<double, double>> interval_ends(const Arguments&);
template std::optional<std::pair<Rational, Rational>> interval_ends(const Arguments&);

}  // namespace fdw::cli
