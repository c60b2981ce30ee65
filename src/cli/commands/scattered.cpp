#include <algorithm>
#include <fdweights/scattered.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/commands/commands.hpp"
#include "cli/commands/scattered_stencil.hpp"
#include "cli/commands/series_options.hpp"
#include "cli/cost.hpp"
#include "cli/output.hpp"
#include "scattered/checks.hpp"
#include "scattered/exact.hpp"
#include "support/text.hpp"

namespace fdw::cli {
namespace {

/// The most entries that are written with all their zeros.
constexpr std::size_t max_written_entries = max_nodes * max_nodes;

/// From text such as "0,0; 1,0; 0,1".
template <io::Readable T>
Matrix<T> listed_points(const Arguments& arguments, std::string_view name) {
  std::vector<std::string_view> pieces = io::split(arguments.text(name), ';');
  if (pieces.size() > 1 && pieces.back().empty()) pieces.pop_back();
  Matrix<T> points;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const std::string where = std::string(name) + ", point " + std::to_string(i + 1);
    const std::vector<T> point = io::parse_list<T>(pieces[i], where);
    if (point.empty() || point.size() > 3) {
      refuse(where, " has ", point.size(),
             " coordinates; give 1 to 3, with semicolons between the ",
             "points, as in '0,0;1,0;0,1'");
    }
    if (i == 0) points = Matrix<T>(pieces.size(), point.size());
    if (point.size() != points.columns()) {
      refuse(where, " has ", point.size(), " coordinates, but the first has ", points.columns());
    }
    for (std::size_t a = 0; a < point.size(); ++a) points(i, a) = point[a];
  }
  return points;
}

/// From the option `name`, or from the file that its twin names.
template <io::Readable T>
Matrix<T> chosen_points(const Arguments& arguments, const std::string& name) {
  const std::string file = name + "-file";
  if (arguments.one_of({name, file}) == name) return listed_points<T>(arguments, name);
  const bool own_columns = name == "--at" && arguments.has("--at-columns");
  const std::string_view columns = own_columns ? "--at-columns" : "--columns";
  return io::read_points<T>(arguments.file(file), arguments.has(columns)
                                                      ? arguments.words(columns)
                                                      : std::vector<std::string>());
}

/// What the options ask for, in doubles or in fractions.
template <io::Readable T>
struct CloudProblem {
  explicit CloudProblem(const Arguments& arguments)
      : derivative(arguments.text("--derivative")), nodes(chosen_points<T>(arguments, "--nodes")) {
    if (arguments.has("--at") || arguments.has("--at-file")) {
      at = chosen_points<T>(arguments, "--at");
      detail::scattered::require_point_shape(at->columns(), nodes.columns());
    }
    if (arguments.has("--exact")) options.fit = Fit::least_squares;
    if (arguments.has("--fit")) {
      options.fit = static_cast<Fit>(arguments.choice("--fit", {"spline", "least-squares"}));
    }
    if (arguments.has("--degree")) {
      options.degree = arguments.integer("--degree", 0, max_scattered_degree);
    }
    if (arguments.has("--width")) {
      options.width = arguments.integer("--width", 1, max_scattered_width);
    }
  }

  /// One for each row.
  [[nodiscard]] MatrixView<const T> points() const { return at ? at->view() : nodes.view(); }

  [[nodiscard]] std::vector<T> point(std::size_t row) const {
    std::vector<T> coordinates(nodes.columns());
    for (std::size_t a = 0; a < coordinates.size(); ++a) coordinates[a] = points()(row, a);
    return coordinates;
  }

  /// The row whose point is nearest to the mean of them all, by the sum over the axes.
  [[nodiscard]] std::size_t middle_row() const {
    const MatrixView<const T> x = points();
    std::vector<T> distances(x.rows);
    for (std::size_t a = 0; a < x.columns; ++a) {
      T mean = 0;
      for (std::size_t i = 0; i < x.rows; ++i) mean += x(i, a) / detail::integer<T>(x.rows);
      for (std::size_t i = 0; i < x.rows; ++i) distances[i] += detail::magnitude<T>(x(i, a) - mean);
    }
    return static_cast<std::size_t>(std::ranges::min_element(distances) - distances.begin());
  }

  Partials derivative;
  Matrix<T> nodes;
  std::optional<Matrix<T>> at;
  CloudOptions options;
};

/// Draws one row if that was asked for, and writes it for people if it is the only one. Says
/// whether it was written.
template <io::Readable T>
bool show_one_stencil(const Arguments& arguments, const CloudProblem<T>& problem,
                      const Csr<std::size_t, T>& matrix, Output& output) {
  const bool as_table = matrix.rows() == 1 && output.format() == io::Format::table;
  if (!as_table && !arguments.has("--plot")) return false;
  const std::size_t row = problem.middle_row();
  ScatteredStencil<T> stencil{problem.nodes.view(), problem.derivative, problem.point(row)};
  for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
    stencil.nodes.push_back(matrix.columns[k]);
    stencil.weights.push_back(matrix.values[k]);
  }
  if (arguments.has("--plot")) plot::save(scattered_figure(stencil), arguments.text("--plot"));
  if (as_table) output.write(scattered_table(stencil));
  return as_table;
}

void require_affordable_cloud(const Arguments& arguments, const CloudProblem<double>& problem,
                              io::Format format) {
  const std::size_t rows = problem.points().rows, nodes = problem.nodes.rows();
  if (format != io::Format::mtx && rows * nodes > max_written_entries) {
    refuse("with all its zeros, a matrix of ", rows, " x ", nodes, " is past the limit of ",
           max_written_entries, " entries; use --format mtx, which leaves them out");
  }
  const CloudOptions& options = problem.options;
  const std::size_t dimensions = problem.nodes.columns();
  const int degree = detail::scattered::checked_degree(options.degree, problem.derivative,
                                                       dimensions, options.fit);
  const std::size_t monomials = detail::scattered::monomials_up_to(degree, dimensions).size();
  const auto width = static_cast<double>(options.width.value_or(std::min(2 * monomials, nodes)));
  const auto m = static_cast<double>(monomials);
  const double solve = width * (options.fit == Fit::spline ? width * (m + width / 12) : m * m) / 16;
  const double written = format == io::Format::mtx ? width : static_cast<double>(nodes) / 8;
  require_affordable(arguments, rows, "rows", [&](double n) {
    return Cost{n * (solve + written * writing_operations(format)), n * width * 20};
  });
}

void write_cloud(const Arguments& arguments, Output& output) {
  const CloudProblem<double> problem(arguments);
  require_affordable_cloud(arguments, problem, output.format());
  arguments.refuse_unread();
  const CloudRows rows{.at = problem.at ? problem.points() : OptionalPoints()};
  const Csr<> matrix =
      BasicCloud(problem.nodes.view(), problem.options).csr(problem.derivative, rows);
  if (show_one_stencil(arguments, problem, matrix, output)) return;
  output.write(io::SparseRows{
      matrix.rows(), problem.nodes.rows(), [&](std::size_t i) {
        const std::size_t start = matrix.starts[i], count = matrix.starts[i + 1] - start;
        return io::SparseRow{std::span(matrix.columns).subspan(start, count),
                             std::span(matrix.values).subspan(start, count)};
      }});
}

void write_exact_cloud(const Arguments& arguments, Output& output) {
  const CloudProblem<Rational> problem(arguments);
  const auto [degree, width, fit] = problem.options;
  const std::size_t rows = problem.points().rows, nodes = problem.nodes.rows();
  if (!width && nodes > max_scattered_width) {
    refuse("--exact takes all the nodes, and ", nodes, " are past the limit of ",
           max_scattered_width, "; give a --width");
  }
  // Each row sorts all the nodes, in fractions.
  require_affordable(arguments, rows, "rows",
                     [&](double n) { return Cost{2000 * n * static_cast<double>(nodes)}; });
  Csr<std::size_t, Rational> matrix;
  for (std::size_t i = 0; i < rows; ++i) {
    const std::vector<Rational> weights = detail::scattered::exact_row(
        problem.nodes.view(), problem.derivative, {problem.point(i), degree, fit}, width, rows);
    for (std::size_t j = 0; j < nodes; ++j) matrix.add(j, weights[j]);
    matrix.end_row();
  }
  if (show_one_stencil(arguments, problem, matrix, output)) return;
  std::vector<io::Numeral> row;
  output.write(io::Rows<io::Numeral>{rows, nodes, [&](std::size_t i) {
                                       row.assign(nodes, {"0"});
                                       for (std::size_t k = matrix.starts[i];
                                            k < matrix.starts[i + 1]; ++k) {
                                         row[matrix.columns[k]] = {matrix.values[k].get_str()};
                                       }
                                       return std::span<const io::Numeral>(row);
                                     }});
}

void run_scattered(const Arguments& arguments) {
  Output output(arguments);
  arguments.require("--columns", {"--nodes-file", "--at-file"});
  arguments.require("--at-columns", {"--at-file"});
  if (arguments.has("--exact")) {
    write_exact_cloud(arguments, output);
  } else {
    write_cloud(arguments, output);
  }
}

}  // namespace

Command scattered_command() {
  const OptionGroup nodes{
      "Nodes",
      {{"--nodes", "POINTS", "1 to 3 coordinates each, in quotes: '0,0;1,0;0,1'"},
       {"--nodes-file", "FILE", "A table with a row for each node; - is standard input"},
       {"--columns", "X,Y",
        "The columns of the coordinates, by name or by number from 1 (default: all that hold "
        "numbers)"}}};
  const OptionGroup formula{
      "Formula",
      {{"--derivative", "SUM", "As in x, xy or xx+1/2*yy; 1 interpolates"},
       {"--degree", "P", "Be exact to this degree (default: the order + 1, and at least 2)"},
       {"--width", "N",
        "Take the N nearest nodes (default: twice the monomials, or more if needed)"},
       Option{.name = "--fit",
              .value = "NAME",
              .help = "spline (default), or least-squares for noisy data",
              .choices = {"spline", "least-squares"}},
       {"--at", "POINTS", "A row for each of these points (default: for each node)"},
       {"--at-file", "FILE", "The same, from a table"},
       {"--at-columns", "X,Y", "Its columns, if they are not the --columns"},
       {"--exact", "", "Least squares in fractions, on all the nodes unless there is a --width"},
       plot_option("Draw the stencil of the point, or of the middle one")}};
  return {.name = "scattered",
          .summary = "Weights and sparse matrices on any nodes, in up to three dimensions",
          .groups = {nodes, file_options(), formula, output_options(), cost_options()},
          .example =
              "$ fdweights scattered --nodes '0,0;1,0;-1,0;0,1;0,-1' --derivative xx+yy --at 0,0\n"
              "index   x   y  weight\n"
              "    0   0   0      -4\n"
              "    1   1   0       1\n"
              "    2  -1   0       1\n"
              "    3   0   1       1\n"
              "    4   0  -1       1\n\n"
              "'xx + yy' at (0, 0), exact to degree 3.",
          .run = run_scattered};
}

}  // namespace fdw::cli
