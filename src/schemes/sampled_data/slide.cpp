// The work is cut into tiles: a run of samples in a group of series, which share the run's weights.
// Centred windows go through the vector kernels. A result that is then not finite, whether from
// doubtful weights, from overflow or from a bad sample, is computed again as those at the ends
// are: with WindowWeights, in long double.
#include "schemes/sampled_data/slide.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <limits>
#include <memory_resource>
#include <optional>
#include <vector>

#include "kernels/samples/windows.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"
#include "support/workspace.hpp"

namespace fdw::detail::schemes {
namespace {

/// The weights of a block of uneven windows, which stay in the first cache while they are used.
constexpr std::size_t weights_in_block = 2048;
/// About the steps of one tile in one series.
constexpr std::size_t steps_in_tile = 200'000;
/// The most series that share a tile, not counting those that are interleaved.
constexpr std::size_t series_in_tile = 512;

struct IndexRange {
  std::size_t begin;
  std::size_t end;

  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// What all the tiles share.
struct Sliding {
  std::span<double> result;
  const Positions& x;
  std::span<const double> y;
  SeriesLayout layout;
  Window window;
  std::vector<double> even_weights = {};  ///< empty if x is uneven, or doubles cannot hold them

  [[nodiscard]] std::size_t index(std::size_t sample, std::size_t outer) const {
    return layout.inner * (sample + layout.samples * outer);
  }
};

std::vector<double> weights_of_even_windows(const Positions& x, const Window& window) {
  WindowWeights weights_of(window, x);
  std::vector<double> weights;
  for (const long double weight : weights_of(window.before(x))) {
    weights.push_back(static_cast<double>(weight));
    if (weight != 0 && !std::isnormal(weights.back())) return {};
  }
  return weights;
}

class SlidingTile {
 public:
  SlidingTile(const Sliding& job, IndexRange outer)
      : job_(job), window_(job.window), outer_(outer), before_(job.window.before(job.x)) {}

  void fill(IndexRange rows) {
    const std::size_t last_centred = job_.x.size() - window_.width + before_;
    const std::size_t begin = std::clamp(before_, rows.begin, rows.end);
    const std::size_t end = std::clamp(last_centred + 1, begin, rows.end);
    fill_carefully({rows.begin, begin}, false);
    if (job_.x.even()) {
      fill_even({begin, end});
    } else {
      fill_uneven({begin, end});
    }
    fill_carefully({end, rows.end}, false);
  }

 private:
  [[nodiscard]] WindowSamples samples_from(std::size_t row, std::size_t outer) const {
    return {job_.y.data() + job_.index(row - before_, outer), job_.layout.inner, before_,
            window_.order == 0};
  }

  /// Gives all these rows the same weights. Returns whether the results are finite.
  [[nodiscard]] bool weigh_rows(IndexRange rows, std::span<const double> weights) const {
    bool finite = true;
    for (std::size_t k = outer_.begin; k < outer_.end; ++k) {
      const auto result =
          job_.result.subspan(job_.index(rows.begin, k), rows.size() * job_.layout.inner);
      finite = weigh_alike(result, weights, samples_from(rows.begin, k)) && finite;
    }
    return finite;
  }

  void fill_even(IndexRange rows) {
    if (rows.size() == 0) return;
    if (job_.even_weights.empty()) return fill_carefully(rows, false);
    if (!weigh_rows(rows, job_.even_weights)) fill_carefully(rows, true);
  }

  void fill_uneven(IndexRange rows) {
    const bool has_kernel = !window_.interpolates() || window_.width <= max_kernel_width;
    if (rows.size() < panel_rows || window_.width < 2 || !has_kernel) {
      return fill_carefully(rows, false);
    }
    // The last block also takes the rows that would not fill a panel of their own.
    const std::size_t panels = 1 + weights_in_block / (panel_rows * window_.width);
    const Workspace<double> weights((panels + 1) * panel_rows * window_.width,
                                    std::pmr::new_delete_resource());
    for (IndexRange block{rows.begin, rows.begin}; block.end < rows.end;) {
      block = {block.end, block.end + panels * panel_rows};
      if (block.end + panel_rows > rows.end) block.end = rows.end;
      if (!find_weights(weights.data(), block)) {
        fill_carefully(block, false);
      } else if (!weigh_block(weights.data(), block)) {
        fill_carefully(block, true);
      }
    }
  }

  /// Returns false if doubles cannot hold the positions, the weights or a step between them.
  bool find_weights(double* weights, IndexRange rows) {
    const std::size_t first = rows.begin - before_;
    const std::size_t count = rows.size() + window_.width - 1;
    if (!job_.x.exact_over(first, count)) return false;
    const std::span<const double> x = job_.x.near(first, first, count, nodes_);
    const double length = std::abs(x.back() - x.front()) / static_cast<double>(count - 1) *
                          static_cast<double>(window_.width - 1);
    if (!std::isnormal(length)) return false;
    const double scale = std::ldexp(1.0, 1 - std::ilogb(length));
    long double factor = 1;
    for (std::size_t m = 1; m <= window_.order; ++m) {
      factor *= static_cast<long double>(m) * scale * job_.x.per_unit();
    }
    const BandProblem problem{
        {rows.size(), window_.width}, window_.order, x.data(),
        x.data() + before_,           scale,         static_cast<double>(factor)};
    if (!std::isnormal(problem.factor)) return false;
    const FloatingPointScope watch;
    if (window_.interpolates()) {
      fill_panels(weights, problem, 0, problem.shape.panels());
    } else {
      fit_panels(weights, problem, window_.degree);
    }
    return !watch.left_range();
  }

  /// Returns whether the results are finite.
  bool weigh_block(const double* weights, IndexRange rows) {
    const BandShape shape{rows.size(), window_.width};
    bool finite = true;
    if (job_.layout.inner == 1) {
      for (std::size_t k = outer_.begin; k < outer_.end; ++k) {
        double* const result = &job_.result[job_.index(rows.begin, k)];
        finite = weigh_by_panels(result, weights, shape, samples_from(rows.begin, k)) && finite;
      }
      return finite;
    }
    // Interleaved series fill the lanes by themselves, a row at a time.
    row_weights_.resize(shape.width);
    for (std::size_t r = 0; r < shape.rows; ++r) {
      const std::size_t panel = r / panel_rows;
      const double* const row = weights + panel * shape.panel_size() + r - shape.first_row(panel);
      for (std::size_t j = 0; j < shape.width; ++j) row_weights_[j] = row[j * panel_rows];
      finite = weigh_rows({rows.begin + r, rows.begin + r + 1}, row_weights_) && finite;
    }
    return finite;
  }

  /// `mending` leaves the results that are finite as they are.
  void fill_carefully(IndexRange rows, bool mending) {
    if (rows.size() == 0) return;
    if (!weights_of_) weights_of_.emplace(window_, job_.x);
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      std::span<const long double> weights;
      for (std::size_t k = outer_.begin; k < outer_.end; ++k) {
        for (std::size_t at = job_.index(i, k); at < job_.index(i + 1, k); ++at) {
          if (mending && std::isfinite(job_.result[at])) continue;
          if (weights.empty()) weights = (*weights_of_)(i);
          job_.result[at] = weighed(weights, i, at);
        }
      }
    }
  }

  /// The result for sample i of the series that has it at index `at`.
  [[nodiscard]] double weighed(std::span<const long double> weights, std::size_t i,
                               std::size_t at) const {
    const std::size_t stride = job_.layout.inner;
    const double* const y = &job_.y[at - (i - window_.first(job_.x, i)) * stride];
    const long double level = job_.y[at];
    long double sum = 0;
    for (std::size_t j = 0; j < weights.size(); ++j) sum += weights[j] * (y[j * stride] - level);
    const auto derivative = static_cast<double>(window_.order == 0 ? level + sum : sum);
    if (!std::isfinite(derivative)) {
      require_samples(job_.y, job_.layout, GapRule::refuse);
      fail(ErrorCode::out_of_range, "the derivative at index ", i, " overflows; rescale x or y");
    }
    return derivative + 0.0;
  }

  const Sliding& job_;
  Window window_;
  IndexRange outer_;
  std::size_t before_;
  std::optional<WindowWeights> weights_of_;
  std::vector<double> nodes_;
  std::vector<double> row_weights_;
};

}  // namespace

void slide_window(std::span<double> result, const Positions& x, std::span<const double> y,
                  const SeriesLayout& layout, const Window& window,
                  const std::function<void(double)>& progress) {
  Sliding job{result, x, y, layout, window};
  if (x.even()) job.even_weights = weights_of_even_windows(x, window);
  // On uneven x the end of a run can change a last digit, so there the other series have no say.
  const std::size_t steps_in_row = window.work() * (x.even() ? layout.inner : 1);
  const std::size_t run = panel_rows * (1 + steps_in_tile / panel_rows / steps_in_row);
  const std::size_t runs = (x.size() + run - 1) / run;
  const std::size_t groups = (layout.outer + series_in_tile - 1) / series_in_tile;
  const auto fill_tile = [&](std::size_t tile) {
    const std::size_t row = tile % runs * run;
    const std::size_t outer = tile / runs * series_in_tile;
    SlidingTile(job, {outer, std::min(outer + series_in_tile, layout.outer)})
        .fill({row, std::min(row + run, x.size())});
  };
  run_in_rounds(runs * groups, fill_tile, progress);
}

void run_in_rounds(std::size_t count, const std::function<void(std::size_t)>& task,
                   const std::function<void(double)>& progress) {
  constexpr std::size_t round = 256;
  for (std::size_t start = 0; start < count; start += round) {
    const std::size_t end = std::min(start + round, count);
    parallel_for(end - start, true, [&](std::size_t k) { task(start + k); });
    if (progress) progress(static_cast<double>(end) / static_cast<double>(count));
  }
}

void require_samples(std::span<const double> y, const SeriesLayout& layout, GapRule gaps) {
  const auto bad = std::ranges::find_if(y, [&](double value) {
    return std::isinf(value) || (gaps == GapRule::refuse && std::isnan(value));
  });
  if (bad == y.end()) return;
  const auto at = static_cast<std::size_t>(bad - y.begin());
  fail(ErrorCode::not_finite, "the y value at index ", at / layout.inner % layout.samples,
       y.size() > layout.samples ? " of one series is " : " is ", *bad,
       std::isnan(*bad) ? "; set gaps to \"skip\" to leave such samples out"
                        : "; give finite numbers");
}

}  // namespace fdw::detail::schemes
