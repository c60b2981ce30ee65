#include "operators/grid/sweep.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <concepts>
#include <optional>

#include "operators/grid/star_patch.hpp"
#include "operators/grid/tile_worker.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {

/// An axis, cut into nearly equal pieces of at most `most`.
class AxisCuts {
 public:
  AxisCuts() = default;
  AxisCuts(std::size_t length, std::size_t most)
      : length_(length), count_((length + most - 1) / most) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] IndexRange operator[](std::size_t k) const { return {start(k), start(k + 1)}; }

 private:
  [[nodiscard]] std::size_t start(std::size_t k) const {
    return k * (length_ / count_) + std::min(k, length_ % count_);
  }

  std::size_t length_ = 1;
  std::size_t count_ = 1;
};

namespace {

/// What the stages of a plan ask of the caches.
struct SweepNeeds {
  explicit SweepNeeds(std::span<const Stage> stages) {
    for (const Stage& stage : stages) {
      if (stage.buffered()) {
        ++buffers;
      } else {
        planes += 1 + 2 * stage.halo[2];
      }
      planes += stage.coefficients.size();
      arrays += stage.coefficients.size() + (stage.array || stage.output ? 1 : 0);
      if (stage.kept) halo = std::max(halo, stage.halo[1]);
      if (!stage.output) continue;
      keeps = keeps || stage.output->keep != 0.0;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        shape[axis] = std::max(shape[axis], stage.shape[axis]);
      }
    }
  }

  Extents shape{0, 0, 0};  ///< holds every output
  std::size_t buffers = 0;
  std::size_t planes = 0;  ///< that each plane of the outputs keeps in the cache
  std::size_t arrays = 0;
  std::size_t halo = 0;  ///< the lines on each side of a tile that its neighbours compute too
  bool keeps = false;
};

template <std::floating_point T>
class Sweep {
 public:
  Sweep(const SweepJob& job, std::span<const Stage> stages, const SweepTuning& tuning)
      : plan_{stages, job.parts, 0, false, job.formula.planes} {
    const SweepNeeds needs(stages);
    const tuning::GridSweep& tiles = tuning.tiles;
    const auto [nx, ny, nz] = needs.shape;
    const std::size_t entry = job.parts * sizeof(T);
    const std::size_t bytes = needs.shape.size() * entry;
    plan_.stream = !needs.keeps && bytes >= tiles.streaming_bytes;
    plan_.segment_bytes =
        std::max(tuning.segment_bytes / (needs.buffers + 1), tuning.least_segment_bytes);
    if (tuning.star_kernel && nx * entry <= tiles.longest_line_bytes) {
      star_ = StarSweep<T>::find(job, plan_.stream);
    }
    look_ahead_ = !star_ && bytes * needs.arrays >= tuning.lookahead_bytes;

    // Only the cuts across the planes depend on the threads, and no digit depends on those.
    const std::size_t longest = std::min(plan_.segment_bytes, tiles.longest_line_bytes);
    x_ = AxisCuts(nx, star_ ? nx : std::max<std::size_t>(longest / entry, 1));
    const std::size_t line = x_[0].size() * entry;
    std::size_t lines = tiles.tile_bytes / (line * needs.planes);
    if (!star_) lines = std::min(lines, tuning.patch_bytes / line);
    y_ = AxisCuts(ny, std::max({lines, tiles.least_tile_lines, 4 * needs.halo}));
    const bool threaded = bytes * job.outputs.size() >= tiles.threaded_bytes && thread_count() > 1;
    const std::size_t wanted = threaded ? thread_count() * tiles.tiles_per_thread : 1;
    const std::size_t columns = x_.count() * y_.count();
    const std::size_t layers = 1 + (wanted - 1) / columns;
    z_ = AxisCuts(nz, (nz + layers - 1) / layers);
    const std::size_t count = columns * z_.count();
    tasks_ = AxisCuts(count, std::max<std::size_t>(count / wanted, 1));
  }

  void run() const {
    parallel_for(tasks_.count(), true, [this](std::size_t task) { run_tiles(tasks_[task]); });
  }

 private:
  [[nodiscard]] IndexRange planes_of(std::size_t tile) const {
    return z_[tile / (x_.count() * y_.count())];
  }
  [[nodiscard]] Patch first_patch(std::size_t tile) const {
    return {x_[tile % x_.count()], y_[tile / x_.count() % y_.count()], planes_of(tile).first};
  }

  void run_tiles(IndexRange tiles) const {
    const FloatingPointScope scope;
    StackArena<std::size_t{48} << 10> arena;
    TileWorker<T> worker(plan_, arena.get());
    for (std::size_t tile = tiles.first; tile < tiles.last; ++tile) {
      const auto [points, lines, first] = first_patch(tile);
      const std::size_t last = planes_of(tile).last;
      worker.begin_tile(points, lines);
      for (std::size_t plane = first; plane < last; ++plane) {
        worker.begin_plane(plane);
        if (look_ahead_ && plane + 1 < last) {
          worker.look_ahead({points, lines, plane + 1});
        } else if (look_ahead_ && tile + 1 < tiles.last) {
          worker.look_ahead(first_patch(tile + 1));
        }
        const IndexRange done =
            star_ ? star_->apply(lines, plane) : IndexRange{lines.last, lines.last};
        worker.run({lines.first, done.first});
        worker.run({done.last, lines.last});
      }
    }
    if (plan_.stream) hwy::FlushStream();
  }

  SweepPlan plan_;
  std::optional<StarSweep<T>> star_;
  bool look_ahead_ = false;
  AxisCuts x_;
  AxisCuts y_;
  AxisCuts z_;
  AxisCuts tasks_;
};

}  // namespace

void sweep(const SweepJob& job, const SweepTuning& tuning) {
  const auto empty = [](const SweepOutput& output) { return output.shape.size() == 0; };
  if (std::ranges::all_of(job.outputs, empty)) return;
  StackArena<std::size_t{16} << 10> arena;
  const std::pmr::vector<Stage> stages = plan_stages(job, arena.get());
  if (job.single_precision) return Sweep<float>(job, stages, tuning).run();
  Sweep<double>(job, stages, tuning).run();
}

}  // namespace fdw::detail
