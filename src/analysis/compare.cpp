#include <algorithm>
#include <atomic>
#include <deque>
#include <fdweights/analysis/errors.hpp>
#include <fdweights/weights.hpp>

#include "analysis/worst_rows.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw {
namespace {

/// Whether `work` ran without its weights leaving the range of double.
template <std::invocable Work>
bool stays_in_range(const Work& work) {
  try {
    work();
    return true;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::out_of_range) throw;
    return false;
  }
}

/// One method's matrices, a few rows at a time, exactly as diffmat gives them.
class Contender {
 public:
  Contender(std::span<const double> nodes, Method method, std::span<const int> orders)
      : plan_(nodes, {.method = method}),
        one_pass_(!detail::is_stable(method)),
        orders_(orders),
        lost_(orders.size()) {}

  /// A matrix for each order; nothing for one that has left the range, here or in other rows.
  std::vector<std::optional<Matrix<double>>> rows_at(std::span<const double> points) {
    const std::vector<Matrix<double>> all = in_one_pass(points);
    std::vector<std::optional<Matrix<double>>> result(orders_.size());
    for (std::size_t k = 0; k < orders_.size(); ++k) {
      if (lost_[k]) continue;
      Matrix<double> rows =
          all.empty() ? Matrix<double>(points.size(), plan_.size()) : all[orders_[k]];
      if (!all.empty() || stays_in_range([&] { plan_.diffmat(rows.view(), orders_[k], points); })) {
        result[k] = std::move(rows);
      } else {
        lost_[k] = true;
      }
    }
    return result;
  }

 private:
  /// Every order up to the highest still wanted; or none, if they are to be taken one by one.
  [[nodiscard]] std::vector<Matrix<double>> in_one_pass(std::span<const double> points) const {
    int highest = -1;
    for (std::size_t k = 0; k < orders_.size(); ++k) {
      if (!lost_[k]) highest = std::max(highest, orders_[k]);
    }
    if (!one_pass_ || highest < 0) return {};
    std::vector all(static_cast<std::size_t>(highest) + 1,
                    Matrix<double>(points.size(), plan_.size()));
    std::vector<MatrixView<double>> views(all.size());
    std::ranges::transform(all, views.begin(), [](auto& matrix) { return matrix.view(); });
    if (!stays_in_range([&] { plan_.diffmat_up_to(views, highest, points); })) return {};
    return all;
  }

  Plan<double> plan_;
  /// The recurrences pass through every lower order anyway. The tuned methods may round
  /// differently for one order than for all.
  bool one_pass_;
  std::span<const int> orders_;
  std::vector<std::atomic<bool>> lost_;
};

}  // namespace

std::vector<Comparison> compare(std::span<const double> nodes, const std::vector<int>& orders,
                                const CompareOptions& options) {
  const detail::ArithmeticScope scope;
  std::vector<int> possible;
  for (const int order : orders) {
    detail::require_order(order, max_nodes);
    if (order < std::ssize(nodes)) possible.push_back(order);
  }
  const int highest = possible.empty() ? 0 : std::ranges::max(possible);
  detail::require_analysable(nodes.size(), nodes.size(), highest);
  std::deque<Contender> contenders;
  for (const Method method : options.methods) {
    contenders.emplace_back(nodes, method, possible);
    detail::require_affordable(method, nodes.size(), nodes.size());
  }
  if (possible.empty() || contenders.empty()) return {};

  const detail::Trial trial(options.function, nodes, highest);
  const detail::ExactReference reference(nodes, nodes, trial);
  const auto measure = [&](std::size_t first, std::size_t count, std::span<Errors> worst) {
    const std::span<const double> points = nodes.subspan(first, count);
    std::vector<std::vector<detail::ReferenceRow>> exact;
    for (const double z : points) exact.push_back(reference.rows(z, possible));
    for (std::size_t c = 0; c < contenders.size(); ++c) {
      const auto matrices = contenders[c].rows_at(points);
      for (std::size_t k = 0; k < possible.size(); ++k) {
        for (std::size_t i = 0; i < count; ++i) {
          detail::keep_worst(worst[k * contenders.size() + c],
                             matrices[k]
                                 ? exact[i][k].errors_of(matrices[k]->view().row_range(i, 1))
                                 : exact[i][k].out_of_range());
        }
      }
    }
  };
  const std::vector<Errors> worst = detail::worst_of_rows(possible.size() * contenders.size(),
                                                          nodes.size(), options.progress, measure);

  std::vector<Comparison> result;
  for (const int order : possible) {
    for (const Method method : options.methods) {
      result.push_back({order, method, worst[result.size()]});
    }
  }
  return result;
}

}  // namespace fdw
