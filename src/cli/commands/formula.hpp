// Which formula the options of the weights command describe, and what it costs.
#pragma once

#include <fdweights/schemes/leading_error.hpp>
#include <fdweights/waves/wave_weights.hpp>
#include <fdweights/weights/options.hpp>
#include <optional>
#include <vector>

#include "cli/problem.hpp"

namespace fdw::cli {

/// What the options say of the formula, apart from its points.
struct Formula {
  int order;
  PlanOptions options;
  std::vector<int> multiplicities = {};
  std::vector<double> textbook = {};  ///< the nodes, if --accuracy chose them
  std::optional<int> degree = {};     ///< of a least-squares fit
  std::optional<WaveOptions> design = {};
  bool cells = false;  ///< whether the nodes are edges, and the data the averages between them

  template <SchemeScalar T>
  [[nodiscard]] SchemeOptions<T> scheme(const Problem<T>& problem) const {
    if (problem.at.size() > 1) {
      refuse("--at has ", problem.at.size(), " points; give one, or use the matrix command");
    }
    return {problem.at.empty() ? T(0) : problem.at[0], multiplicities, problem.implicit};
  }

  /// Whether it is the derivative of the polynomial through values at the nodes.
  [[nodiscard]] bool is_plain(const Problem<double>& problem) const {
    return multiplicities.empty() && problem.implicit.empty() && !degree && !design;
  }

  /// The weights of the design.
  [[nodiscard]] std::vector<double> designed(const Problem<double>& problem) const;

  /// A row for each derivative at the nodes. A compact scheme's coefficients follow its weights.
  template <SchemeScalar T>
  [[nodiscard]] Matrix<T> solve(const Problem<T>& problem) const;

  template <SchemeScalar T>
  [[nodiscard]] LeadingError<T> error(const Problem<T>& problem) const;

  /// Refuses a solve() that would take too long, with error() after it if `with_error`.
  void require_affordable(const Arguments& arguments, const Workload& work, bool with_error) const;
};

/// --order, and the options that choose among the kinds of formula.
OptionGroup formula_options();

Formula chosen_formula(const Arguments& arguments);

}  // namespace fdw::cli
