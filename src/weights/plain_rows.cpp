#include "weights/plain_rows.hpp"

#include <algorithm>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/methods/hybrid.hpp>
#include <numeric>

#include "kernels/lanes.hpp"
#include "numbers/double_word.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

static_assert(max_nodes <= max_panel_nodes);

/// The rank of the node at or just below z, or 0 if there is none.
std::size_t rank_below(std::span<const double> x, double z, std::size_t guess) {
  if (guess + 1 < x.size() && x[guess] <= z && z < x[guess + 1]) return guess;
  return static_cast<std::size_t>(std::upper_bound(x.begin() + 1, x.end(), z) - x.begin()) - 1;
}

class PanelCutter {
 public:
  PanelCutter(const PanelNodes& nodes, const PlainJob& job, Memory memory)
      : nodes_(nodes),
        job_(job),
        points_(job.request.points),
        results_(job.request.results),
        lanes_(lane_count()),
        windows_(nodes.size(), lanes_),
        ranks_(points_.size(), memory),
        memory_(memory) {
    if (job.route == Route::hybrid && windows_.top() > 0) {
      locate();
    } else {
      std::fill_n(ranks_.data(), points_.size(), 0);
    }
  }

  /// Whether each vector of rows is adjacent in memory, and shares its near nodes.
  [[nodiscard]] bool fits_in_place() const {
    const std::size_t rows = points_.size();
    if (rows < lanes_) return false;
    if (std::ranges::any_of(results_, [](auto& result) { return result.row_stride != 1; }))
      return false;
    if (windows_.top() == 0) return true;
    std::size_t shared = 0;
    for (std::size_t top = 0; top < rows; top += lanes_) {
      const std::size_t first = std::min(top, rows - lanes_);
      if (window(first) < shared) return false;
      shared = window(first);
      for (std::size_t i = first + 1; i < first + lanes_; ++i) {
        if ((ranks_[i] ^ ranks_[first]) >= lanes_ && window(i) != shared) return false;
      }
    }
    return true;
  }

  void fill_in_place() const {
    const std::size_t rows = points_.size();
    const std::size_t height = job_.route == Route::partial_products
                                   ? sweep_panel_height(nodes_.size(), highest())
                                   : hybrid_panel_height(highest(), results_.size());
    std::size_t count = (rows + height - 1) / height;
    if (large()) count += count % 2;  // so that two threads finish together
    const std::size_t vectors = rows / max_lanes;
    count = std::clamp<std::size_t>(vectors, 1, count);
    const auto start = [&](std::size_t k) {
      return k == count ? rows : k * vectors / count * max_lanes;
    };
    parallel_for(count, large(), [&](std::size_t k) {
      const std::size_t first = start(k);
      run({points_.subspan(first, start(k + 1) - first), &ranks_[first], job_.request.lowest,
           results_, first, job_.mirrored, job_.request.zero_row_sums, job_.checked,
           job_.failed.data()},
          count);
    });
  }

  /// Sorts the rows by their near nodes, and repeats some until each vector has only one window.
  void fill_through_buffers() const {
    Scratch<std::size_t> sorted(points_.size(), memory_);
    std::iota(sorted.begin(), sorted.end(), std::size_t{0});
    std::ranges::sort(sorted, {}, [&](std::size_t i) { return std::pair(window(i), i); });
    Scratch<std::size_t> rows(memory_);
    const auto pad = [&] {
      while (rows.size() % lanes_ != 0) rows.push_back(rows.back());
    };
    for (const std::size_t i : sorted) {
      if (!rows.empty() && window(i) != window(rows.back())) pad();
      rows.push_back(i);
    }
    pad();

    // A batch ends where its padding does, so no row is in two of them.
    constexpr std::size_t height = tuning::buffered_rows;
    const std::size_t count = (rows.size() + height - 1) / height;
    parallel_for(count, large(), [&](std::size_t k) {
      const std::size_t first = k * height;
      fill_batch(std::span(rows).subspan(first, std::min(height, rows.size() - first)), count);
    });
  }

 private:
  [[nodiscard]] std::size_t highest() const { return job_.request.lowest + results_.size() - 1; }
  [[nodiscard]] std::size_t window(std::size_t i) const { return windows_.around(ranks_[i]).first; }
  [[nodiscard]] bool large() const {
    return points_.size() * nodes_.size() * (highest() + 1) >= tuning::work_for_threads;
  }
  /// The caller's memory may be a stack's, which threads cannot share.
  [[nodiscard]] Memory memory_for(std::size_t tasks) const {
    return tasks == 1 ? memory_ : std::pmr::new_delete_resource();
  }

  void locate() {
    const std::span<const double> x = nodes_.scaled.nodes;
    const double scale = power_of_two(nodes_.scaled.node_exponent);
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const double z = points_[i] * scale;
      ranks_[i] = i < x.size() && x[i] == z ? i : rank_below(x, z, i == 0 ? 0 : ranks_[i - 1] + 1);
    }
  }

  void fill_batch(std::span<const std::size_t> rows, std::size_t tasks) const {
    const Memory memory = memory_for(tasks);
    const std::size_t n = nodes_.size();
    const std::size_t height = rows.size();
    const Scratch<double> points = permuted(points_, rows, memory);
    const Scratch<std::size_t> ranks =
        permuted<std::size_t>({ranks_.data(), points_.size()}, rows, memory);
    Scratch<double> entries(results_.size() * height * n, memory);
    Scratch<char> failed(results_.size() * height, memory);
    Scratch<MatrixView<double>> buffers(memory);
    for (std::size_t k = 0; k < results_.size(); ++k) {
      buffers.push_back({&entries[k * height * n], height, n});
    }
    run({points, ranks.data(), job_.request.lowest, buffers, 0, 0, job_.request.zero_row_sums,
         job_.checked, failed.data()},
        tasks);

    for (std::size_t k = 0; k < results_.size(); ++k) {
      const MatrixView<double> result = results_[k];
      const MatrixView<double> buffer = buffers[k];
      for (std::size_t r = 0; r < height; ++r) {
        job_.failed[k * result.rows + rows[r]] = failed[k * height + r];
      }
      for (std::size_t j = 0; j < n; ++j) {
        for (std::size_t r = 0; r < height; ++r) result(rows[r], j) = buffer(r, j);
      }
    }
  }

  [[nodiscard]] bool run_kernel(const Panel& panel, Memory memory) const {
    if (job_.route == Route::hybrid) return fill_hybrid(nodes_, panel, memory);
    return fill_partial_products(nodes_, panel, memory);
  }

  void run(const Panel& panel, std::size_t tasks) const {
    const FloatingPointScope scope;
    if (run_kernel(panel, memory_for(tasks)) && !scope.left_range()) return;
    for (std::size_t k = 0; k < results_.size(); ++k) {
      std::fill_n(panel.failed + k * panel.results[k].rows + panel.first_row, panel.points.size(),
                  1);
    }
  }

  const PanelNodes& nodes_;
  const PlainJob& job_;
  std::span<const double> points_;
  std::span<const MatrixView<double>> results_;
  std::size_t lanes_;
  NearWindows windows_;
  Workspace<std::size_t> ranks_;  ///< of the node at or just below each point
  Memory memory_;
};

}  // namespace

std::size_t fill_plain_rows(const PanelNodes& nodes, const PlainJob& job, Memory memory) {
  const PanelCutter cutter(nodes, job, memory);
  if (!cutter.fits_in_place()) {
    cutter.fill_through_buffers();
    return 0;
  }
  cutter.fill_in_place();
  return job.mirrored;
}

}  // namespace fdw::detail
