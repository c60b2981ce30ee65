#include <algorithm>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/grids.hpp>
#include <functional>
#include <numeric>

#include "cli/choices.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/comparison_views.hpp"
#include "cli/cost.hpp"
#include "cli/nodes.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"

namespace fdw::cli {
namespace {

constexpr int default_compared_points = 65;
constexpr int default_highest_order = 16;

struct NamedNodes {
  std::string name;
  std::vector<double> nodes;

  [[nodiscard]] std::string title() const {
    return name + ", " + std::to_string(nodes.size()) + " points";
  }
};

std::vector<int> ascending_once(std::vector<int> values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

/// What the option's words name, each once; or `fallback` without the option.
template <class Choice>
std::vector<Choice> named_choices(const Arguments& arguments, std::string_view option,
                                  Choice (*named)(std::string_view), std::vector<Choice> fallback) {
  if (!arguments.has(option)) return fallback;
  std::vector<Choice> choices;
  for (const std::string& word : arguments.words(option)) {
    if (std::ranges::count(choices, named(word)) == 0) choices.push_back(named(word));
  }
  return choices;
}

/// The three of Navarrete and Viswanath's paper, and the library's default.
std::vector<Method> usual_methods() {
  std::vector methods{Method::partial_products, Method::welfert, Method::series_inversion};
  if (std::ranges::count(methods, PlanOptions{}.method) == 0)
    methods.push_back(PlanOptions{}.method);
  return methods;
}

std::vector<Method> compared_methods(const Arguments& arguments) {
  if (arguments.find("--method") == "all") return {all_methods.begin(), all_methods.end()};
  return named_choices(arguments, "--method", method_named, usual_methods());
}

std::vector<int> compared_orders(const Arguments& arguments) {
  if (arguments.has("--orders") || arguments.has("--order")) {
    const std::string_view option = arguments.one_of({"--orders", "--order"});
    return ascending_once(arguments.integers(option, 0, max_order));
  }
  std::vector<int> orders(default_highest_order);
  std::iota(orders.begin(), orders.end(), 1);
  return orders;
}

TestFunction compared_function(const Arguments& arguments) {
  return test_function_named(arguments.find("--function").value_or("sine"));
}

/// Is told the size of each set of nodes, before any grid is made.
using SizeCheck = std::function<void(const std::vector<std::size_t>&)>;

/// The user's own nodes, or each grid in each size.
std::vector<NamedNodes> compared_nodes(const Arguments& arguments, int default_points,
                                       std::size_t limit, const SizeCheck& check) {
  if (arguments.has("--nodes") || arguments.has("--nodes-file")) {
    for (const char* own : {"--nodes", "--nodes-file"}) {
      arguments.exclude(own, {"--grid", "--points", "--interval", "--scale"});
    }
    const std::string file = arguments.find("--nodes-file").value_or("-");
    std::vector<NamedNodes> sets{{file == "-" ? "nodes" : file, own_nodes(arguments, limit)}};
    check({sets[0].nodes.size()});
    return sets;
  }
  arguments.require("--column", {"--nodes-file"});
  const std::vector<int> points =
      arguments.has("--points")
          ? ascending_once(arguments.integers("--points", 1, static_cast<long>(limit)))
          : std::vector{default_points};
  const auto grids =
      named_choices(arguments, "--grid", grid_named, {Grid::chebyshev, Grid::equispaced});
  std::vector<std::size_t> sizes;
  for (std::size_t k = 0; k < grids.size(); ++k)
    sizes.insert(sizes.end(), points.begin(), points.end());
  check(sizes);
  std::vector<NamedNodes> sets;
  for (const Grid grid : grids) {
    for (const int size : points)
      sets.push_back({std::string(name(grid)), scaled_grid(arguments, grid, size)});
    const bool periodic_audit = grid == Grid::fourier && arguments.has("--matrix-file");
    if (has_own_matrix(grid) && !periodic_audit && !arguments.has("--banded")) {
      report("note", "on the " + sets.back().name + " grid these errors are for polynomial " +
                         "weights, not for the matrix that 'fdweights matrix' gives there");
    }
  }
  return sets;
}

/// For one entry of the exact matrices, of every order up to the highest.
double reference_operations(int highest) {
  return (highest + 5) * NumberLength::decimals(20).step();
}

/// Refuses what would fail later, or take too long.
void check_comparison(const Arguments& arguments, const std::vector<std::size_t>& sizes,
                      const std::vector<int>& orders, const std::vector<Method>& methods) {
  const std::size_t most = sizes.back();
  detail::require_order(orders.front(), most);
  const int highest = *std::prev(std::ranges::lower_bound(orders, static_cast<int>(most)));
  detail::require_analysable(most, most, highest);
  for (const Method method : methods) detail::require_affordable(method, most, most);
  const auto cost = [&](double largest) {
    Cost total;
    for (const std::size_t size : sizes) {
      const double n = std::min(largest, static_cast<double>(size));
      const auto skipped = std::ranges::lower_bound(orders, n);
      if (skipped == orders.begin()) continue;
      double entry = reference_operations(skipped[-1]);
      for (const Method method : methods) {
        entry += weight_operations(method, n, skipped[-1], NumberLength{}.step());
      }
      total.operations += n * n * entry;
    }
    return total;
  };
  require_affordable(arguments, most, "nodes", cost, "fewer orders, grids or sizes");
}

void note_skipped_orders(const std::vector<NamedNodes>& sets, const std::vector<int>& orders) {
  for (const NamedNodes& set : sets) {
    const auto skipped = std::ranges::lower_bound(orders, std::ssize(set.nodes));
    if (skipped == orders.end()) continue;
    const std::string which = skipped + 1 == orders.end()
                                  ? "order " + std::to_string(*skipped) + " is"
                                  : "orders from " + std::to_string(*skipped) + " up are";
    report("note", set.title() + ": " + which + " skipped, since order m needs m + 1 nodes");
  }
}

void report_lost_weights(const Measurement& found) {
  if (found.errors.range == Range::within) return;
  report("note", found.grid + ", " + std::to_string(found.points) + " points: the weights of " +
                     found.method + (found.errors.range == Range::overflow ? " over" : " under") +
                     "flow at order " + std::to_string(found.order));
}

void run_comparison(const Arguments& arguments, Output& output) {
  const std::vector<int> orders = compared_orders(arguments);
  CompareOptions options{compared_methods(arguments), compared_function(arguments)};
  const auto plotted = static_cast<PlottedError>(
      arguments.has("--plot-error")
          ? arguments.choice("--plot-error", {"row", "entry", "derivative"})
          : 0);
  const std::optional<std::string> picture = arguments.find("--plot");
  const auto sets = compared_nodes(
      arguments, default_compared_points, max_analysed_nodes,
      [&](const auto& sizes) { check_comparison(arguments, sizes, orders, options.methods); });
  arguments.refuse_unread();
  note_skipped_orders(sets, orders);

  std::vector<Measurement> measurements;
  {
    ProgressLine progress;
    for (const NamedNodes& set : sets) {
      options.progress = [&](double share) { progress.show(set.title(), share); };
      for (const auto& [order, method, errors] : compare(set.nodes, orders, options)) {
        measurements.push_back(
            {set.name, set.nodes.size(), order, std::string(name(method)), errors});
      }
    }
  }
  if (picture) plot::save(error_figure(measurements, plotted, options.function), *picture);
  if (output.format() == io::Format::table) {
    output.file() << digits_table(measurements, options.function);
    return output.finish();
  }
  std::ranges::for_each(measurements, report_lost_weights);
  output.write(measurement_records(measurements));
}

/// A banded matrix is kept without its zeros.
class AuditedMatrix {
 public:
  AuditedMatrix(io::Source source, bool banded) {
    if (banded) {
      sparse_ = io::read_sparse_matrix(std::move(source));
    } else {
      dense_ = io::read_matrix(std::move(source));
    }
  }

  [[nodiscard]] std::size_t rows() const {
    return sparse_ ? sparse_->rows.starts.size() - 1 : dense_.rows();
  }
  [[nodiscard]] std::size_t columns() const {
    return sparse_ ? sparse_->columns : dense_.columns();
  }

  /// The mean for a row. A stencil needs its own samples, each worth some forty orders.
  [[nodiscard]] double row_operations(int order) const {
    if (!sparse_) return static_cast<double>(columns()) * reference_operations(order);
    return static_cast<double>(sparse_->rows.starts.back()) / static_cast<double>(rows()) *
           reference_operations(order + 40);
  }

  [[nodiscard]] Errors errors(std::span<const double> nodes, int order,
                              const AuditOptions& options) const {
    if (nodes.size() != columns()) {
      refuse("the matrix is ", rows(), " x ", columns(), ", but there are ", nodes.size(),
             " nodes; give one node for each column");
    }
    return sparse_ ? audit(sparse_->rows, nodes, order, options)
                   : audit(dense_.view(), nodes, order, options);
  }

 private:
  Matrix<double> dense_;
  std::optional<io::SparseMatrix> sparse_;
};

void run_audit(const Arguments& arguments, Output& output) {
  arguments.exclude("--matrix-file", {"--orders", "--method", "--plot"}, "it is one matrix");
  arguments.require("--matrix-file", {"--nodes", "--nodes-file", "--grid"});
  const int order = arguments.integer("--order", 0, max_order);
  AuditOptions options{.banded = arguments.has("--banded"),
                       .function = compared_function(arguments),
                       .period = chosen_period(arguments)};
  const std::vector<double> at =
      arguments.has("--at") ? arguments.list("--at") : std::vector<double>();
  if (!at.empty()) options.at = at;
  io::Source source = arguments.file("--matrix-file");
  const std::string source_name = source.name;
  const AuditedMatrix matrix(std::move(source), options.banded);
  const auto sets = compared_nodes(
      arguments, static_cast<int>(matrix.columns()),
      options.banded ? max_banded_audit_nodes : max_nodes, [](const auto& sizes) {
        if (sizes.size() != 1)
          refuse("--matrix-file belongs to one set of nodes; give one grid and size");
      });
  require_affordable(arguments, matrix.rows(), "rows",
                     [&](double rows) { return Cost{rows * matrix.row_operations(order)}; });

  Measurement found{sets[0].name, sets[0].nodes.size(), order, source_name, {}};
  {
    ProgressLine progress;
    options.progress = [&](double share) { progress.show(source_name, share); };
    found.errors = matrix.errors(sets[0].nodes, order, options);
  }
  report_lost_weights(found);
  if (found.errors.range == Range::within && correct_digits(found.errors.row_error) == 0) {
    report("note",
           "no digit is right. If that is a surprise, check the order, that the nodes run the "
           "same way as the columns (named grids ascend), and that the matrix is not transposed. "
           "A matrix of stencils needs --banded, and one that wraps around needs --period");
  }
  output.write(output.format() == io::Format::table ? audit_table(found, options.function)
                                                    : measurement_records({found}));
}

void run_compare(const Arguments& arguments) {
  arguments.require("--plot-error", {"--plot"});
  arguments.require("--at", {"--matrix-file"});
  arguments.require("--period", {"--matrix-file"});
  arguments.require("--banded", {"--matrix-file"});
  Output output(arguments, Offer::labelled_records);
  (arguments.has("--matrix-file") ? run_audit : run_comparison)(arguments, output);
}

}  // namespace

Command compare_command() {
  OptionGroup output = output_options(Offer::labelled_records);
  output.options[0].help = "table (default: digits), csv or json (errors)";
  output.options.push_back({"--plot", "FILE", "Draw the errors too, as .svg, .png or .pdf"});
  output.options.push_back(named_option("--plot-error", {"row", "entry", "derivative"}, "row"));
  OptionGroup grids = grid_options();
  grids.heading = "Named grids (default chebyshev,equispaced)";
  grids.options[0].value = "A,B";
  grids.options[1] = {"--points", "LIST", "The numbers of nodes (default 65)"};
  Option methods = named_option("--method", names_of(all_methods));
  methods.value = "A,B";
  methods.help += "; or all. Default:";
  for (const Method method : usual_methods()) methods.help.append(" ").append(name(method));
  methods.choices.emplace_back("all");
  return {
      .name = "compare",
      .summary = "The digits that each method keeps, or an audit of your matrix",
      .groups = {{"Comparison",
                  {{"--orders", "LIST", "Such as 1,2,4 or 1..16 (the default)"},
                   methods,
                   named_option("--function", names_of(all_test_functions), "sine")}},
                 grids,
                 own_node_options(),
                 file_options(),
                 {"An audit of your own matrix",
                  {{"--matrix-file", "FILE", "Text, csv, json, mtx or npy; - is standard input"},
                   {"--order", "M", "The derivative that it takes"},
                   {"--at", "LIST", "The point of each row (default: the nodes)"},
                   {"--banded", "", "Each row is a stencil on its nonzero entries"},
                   {"--period", "L", "The matrix wraps around, as it does on the fourier grid"}}},
                 output,
                 cost_options()},
      .example = "$ fdweights compare --grid chebyshev --points 33,129 --plot errors.svg",
      .run = run_compare};
}

}  // namespace fdw::cli
