#include <algorithm>
#include <cstdint>
#include <fdweights/scattered/cloud.hpp>
#include <fdweights/support/error.hpp>
#include <limits>
#include <map>
#include <mutex>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "kernels/lanes.hpp"
#include "kernels/scattered/tuning.hpp"
#include "scattered/checks.hpp"
#include "scattered/formulas.hpp"
#include "scattered/neighbours.hpp"
#include "support/arithmetic_scope.hpp"
#include "support/parallel.hpp"

namespace fdw {
namespace detail::scattered {
namespace {

using tuning::scattered::rows_per_block;

static_assert(max_cloud_nodes < 1 << 24,
              "select_nearest packs an index and a position in a double");
static_assert(max_scattered_width < std::numeric_limits<std::uint16_t>::max());

/// The matrices of derivatives that share their factorisations.
struct SharedMatrices {
  Formulas formulas;
  std::vector<CloudMatrix*> results = {};
};

/// Fills the rows of one call, a block at a time.
class RowFiller {
 public:
  RowFiller(const Neighbours& neighbours, const CloudOptions& options, const CloudRows& rows)
      : neighbours_(neighbours), cloud_(neighbours.cloud()), options_(options), rows_(rows) {}

  [[nodiscard]] std::size_t first_width(const FitPlan& plan) const {
    return options_.width.value_or(std::min(2 * plan.monomials.size(), widest()));
  }

  void count_entries(std::size_t more) {
    entries_ += more;
    if (entries_ <= max_cloud_entries) return;
    fail(ErrorCode::limit_exceeded, "the matrices would have more than ", max_cloud_entries,
         " entries, which is the limit; ask for fewer rows or derivatives at a time, or lower the "
         "degree");
  }

  /// A point's index is its row.
  void fill(const SharedMatrices& shared, std::span<const CloudNode> points) {
    Pending all{{}, {}, std::vector<char>(points.size() * shared.results.size(), 1)};
    for (const CloudNode& point : points) {
      all.points.push_back(point.x);
      all.rows.push_back(point.index);
    }
    const std::size_t width = first_width(shared.formulas.plan());
    const Pending lacking = attempt(shared, all, width);
    // A few rows go all the way first, so that hopeless nodes are soon refused.
    const std::size_t few = std::min(max_lanes, lacking.rows.size());
    widen(shared, lacking.part(0, few), width);
    widen(shared, lacking.part(few, lacking.rows.size()), width);
  }

 private:
  struct Pending {
    std::vector<Point> points;
    std::vector<std::uint32_t> rows;
    std::vector<char> wanted;  // for each target of each row

    [[nodiscard]] Pending part(std::size_t first, std::size_t end) const {
      if (first == end) return {};
      const std::size_t targets = wanted.size() / rows.size();
      return {{points.data() + first, points.data() + end},
              {rows.data() + first, rows.data() + end},
              {wanted.data() + first * targets, wanted.data() + end * targets}};
    }
  };

  [[nodiscard]] std::size_t widest() const {
    return options_.width.value_or(std::min(max_scattered_width, cloud_.nodes.size()));
  }

  void widen(const SharedMatrices& shared, Pending pending, std::size_t width) {
    while (!pending.rows.empty()) {
      width = std::min(width + (width + 1) / 2, widest());
      pending = attempt(shared, pending, width);
    }
  }

  /// Stores the rows that this width serves, and returns the others.
  [[nodiscard]] Pending attempt(const SharedMatrices& shared, const Pending& pending,
                                std::size_t width) {
    const std::size_t count = pending.rows.size(), targets = shared.results.size();
    const bool last = width == widest();
    std::vector<std::uint32_t> chosen(count * width);
    std::vector<double> weights(count * targets * width);
    std::vector<Verdict> verdicts(count * targets);
    neighbours_.find(chosen.data(), pending.points, width);
    fit_stencils(
        shared.formulas.plan(),
        {cloud_.nodes, pending.points, width, chosen.data(),
         last ? tuning::scattered::growth_to_refuse : tuning::scattered::growth_to_widen,
         cloud_.nodes.size() <= tuning::scattered::careful_cloud, weights.data(), verdicts.data()});

    Pending next;
    std::vector<char> wanted(targets);
    for (std::size_t r = 0; r < count; ++r) {
      const StencilAt stencil{pending.points[r], std::span(chosen).subspan(r * width, width)};
      for (std::size_t t = 0; t < targets; ++t) {
        const std::size_t k = r * targets + t;
        wanted[t] =
            static_cast<char>(pending.wanted[k] && verdicts[k] == Verdict::lacking && !last);
        if (!pending.wanted[k] || wanted[t]) continue;
        if (verdicts[k] != Verdict::sound) {
          refuse(shared.formulas, verdicts[k], t, stencil, pending.rows[r]);
        }
        const std::span row = std::span(weights).subspan(k * width, width);
        shared.formulas.finish(row, t, stencil);
        store(*shared.results[t], pending.rows[r], stencil.chosen, row);
      }
      if (std::ranges::count(wanted, 1) == 0) continue;
      next.points.push_back(pending.points[r]);
      next.rows.push_back(pending.rows[r]);
      next.wanted.insert(next.wanted.end(), wanted.begin(), wanted.end());
    }
    return next;
  }

  void store(CloudMatrix& result, std::size_t row, std::span<const std::uint32_t> chosen,
             std::span<const double> weights) {
    const std::size_t length = weights.size() - std::ranges::count(weights, 0.0);
    const auto write = [&](CloudMatrix::Entries& entries, std::size_t place) {
      for (std::size_t k = 0; k < chosen.size(); ++k) {
        if (weights[k] == 0) continue;
        entries.columns[place] = cloud_.nodes[chosen[k]].index;
        entries.values[place++] = weights[k];
      }
    };
    result.lengths[row] = static_cast<std::uint16_t>(length);
    if (length <= result.width) return write(result.slots, row * result.width);

    CloudMatrix::WideRow wide{{std::vector<std::uint32_t>(length), std::vector<double>(length)},
                              row};
    write(wide, 0);
    const std::scoped_lock lock(wide_rows_);
    count_entries(length - result.width);
    result.wide.push_back(std::move(wide));
  }

  [[noreturn]] void refuse(const Formulas& formulas, Verdict verdict, std::size_t target,
                           const StencilAt& stencil, std::size_t row) const {
    const bool could_widen = widest() < std::min(max_scattered_width, cloud_.nodes.size());
    formulas.refuse(verdict, target, stencil,
                    "the " + as_text(widest()) + " nodes nearest the " +
                        (rows_.at ? "point" : "node") + " at index " + as_text(rows_.first + row) +
                        ", " + cloud_.describe(stencil.point) + ",",
                    could_widen ? "raise the width, or leave it free"
                                : "add nodes, or scale the axes so that the nodes are about as far "
                                  "apart along each");
  }

  const Neighbours& neighbours_;
  const ScaledNodes& cloud_;
  const CloudOptions& options_;
  const CloudRows& rows_;
  std::size_t entries_ = 0;
  std::mutex wide_rows_;
};

std::size_t checked_row_count(const CloudRows& rows, std::size_t nodes) {
  const std::size_t all = rows.at ? rows.at->rows : nodes;
  if (rows.first > all || rows.count.value_or(0) > all - rows.first) {
    fail(ErrorCode::invalid_argument, "there are only ", all, " rows, so ", rows.count.value_or(1),
         " cannot start from row ", rows.first);
  }
  const std::size_t count = rows.count.value_or(all - rows.first);
  if (count > max_cloud_nodes) {
    fail(ErrorCode::limit_exceeded, "there are ", count, " points, and the limit is ",
         max_cloud_nodes, "; ask for fewer rows at a time");
  }
  return count;
}

/// The points of a share of the rows, sorted in space, each with its row as its index.
std::vector<CloudNode> row_points(const ScaledNodes& cloud, const CloudRows& rows,
                                  std::size_t count) {
  std::vector<CloudNode> points;
  if (rows.at) {
    points = cloud.scaled(rows.at->row_range(rows.first, count), rows.first);
  } else {
    points.reserve(count);
    for (const CloudNode& node : cloud.nodes) {
      if (node.index < rows.first || node.index - rows.first >= count) continue;
      points.push_back({node.x, static_cast<std::uint32_t>(node.index - rows.first)});
    }
  }
  sort_in_space(points);
  return points;
}

}  // namespace
}  // namespace detail::scattered

BasicCloud::BasicCloud(MatrixView<const double> nodes, const CloudOptions& options)
    : options_(options) {
  using namespace detail::scattered;
  const detail::ArithmeticScope scope;
  require_node_shape(nodes.rows, nodes.columns, max_cloud_nodes);
  require_degree(options.degree.value_or(1), nodes.columns, options.fit);
  require_width(options.width.value_or(1), nodes.rows);
  neighbours_ = std::make_shared<const detail::Neighbours>(ScaledNodes(nodes, max_cloud_nodes));
}

std::size_t BasicCloud::size() const { return neighbours_->cloud().nodes.size(); }

std::size_t BasicCloud::dimensions() const { return neighbours_->cloud().dimensions; }

std::vector<detail::CloudMatrix> BasicCloud::compute(const std::vector<Partials>& derivatives,
                                                     const CloudRows& rows) const {
  using namespace detail::scattered;
  const detail::ArithmeticScope scope;
  const ScaledNodes& cloud = neighbours_->cloud();
  const std::size_t count = checked_row_count(rows, size());
  RowFiller filler(*neighbours_, options_, rows);

  std::vector<detail::CloudMatrix> results(derivatives.size());
  std::map<std::pair<int, int>, SharedMatrices> groups;
  for (std::size_t d = 0; d < derivatives.size(); ++d) {
    const int degree = checked_degree(options_.degree, derivatives[d], dimensions(), options_.fit);
    const int power = spline_power(derivatives[d], options_.fit);
    SharedMatrices& group =
        groups.try_emplace({degree, power}, SharedMatrices{{cloud, degree, power}}).first->second;
    group.formulas.add(derivatives[d]);
    group.results.push_back(&results[d]);
    results[d].columns = size();
    results[d].width = filler.first_width(group.formulas.plan());
    filler.count_entries(count * results[d].width);
  }

  const bool every_node = !rows.at && count == size();
  const auto share = every_node ? std::vector<detail::CloudNode>() : row_points(cloud, rows, count);
  const std::span points(every_node ? cloud.nodes : share);
  const std::size_t blocks = (count + rows_per_block - 1) / rows_per_block;
  for (detail::CloudMatrix& result : results) {
    result.lengths.resize(count);
    result.slots.columns.resize(count * result.width);
    result.slots.values.resize(count * result.width);
  }
  for (const auto& group : groups) {
    detail::parallel_for(blocks, true, [&](std::size_t block) {
      const std::size_t first = block * rows_per_block;
      filler.fill(group.second, points.subspan(first, std::min(rows_per_block, count - first)));
    });
  }
  for (detail::CloudMatrix& result : results) {
    std::ranges::sort(result.wide, {}, &detail::CloudMatrix::WideRow::row);
  }
  return results;
}

}  // namespace fdw
