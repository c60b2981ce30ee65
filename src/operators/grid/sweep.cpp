#include "operators/grid/sweep.hpp"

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
      if (stage.buffered()) ++buffers;
      if (stage.kept) planes += 1 + 2 * stage.halo[2];
      any_kept = any_kept || stage.kept;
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
  std::size_t planes = 0;  ///< of kept stages, for each plane of the outputs
  std::size_t halo = 0;    ///< the lines on each side of a tile that its neighbours compute too
  bool any_kept = false;
  bool keeps = false;  ///< whether the outputs are read too
};

template <std::floating_point T>
class Sweep {
 public:
  Sweep(const SweepJob& job, std::span<const Stage> stages, const SweepTuning& tuning,
        std::pmr::memory_resource* memory)
      : traffic_(stages, job.parts * sizeof(T), memory),
        plan_{stages, job.parts, 0, job.formula.planes, traffic_},
        turned_stages_(memory) {
    const SweepNeeds needs(stages);
    const tuning::GridSweep& tiles = tuning.tiles;
    const auto [nx, ny, nz] = needs.shape;
    const std::size_t entry = job.parts * sizeof(T);
    const std::size_t bytes = needs.shape.size() * entry;
    plan_.segment_bytes = needs.buffers == 0 ? tiles.longest_line_bytes
                                             : std::max(tuning.segment_bytes / needs.buffers,
                                                        tuning.least_segment_bytes);
    if (tuning.star_kernel && nx * entry <= tiles.longest_line_bytes) {
      star_ = StarSweep<T>::find(job, !needs.keeps && bytes >= tiles.streaming_bytes);
    }
    look_ahead_ = !star_ && bytes * traffic_.arrays() >= tuning.lookahead_bytes;

    if (!needs.any_kept && 4 * nz >= tuning.slab_planes) {
      turned_stages_ = turned_stages(stages, memory);
      slab_planes_ = tuning.slab_planes;
    }

    // Only the cuts across the planes depend on the threads, and no digit depends on those.
    const std::size_t longest =
        std::min({plan_.segment_bytes, tiles.longest_line_bytes, tuning.patch_bytes});
    x_ = AxisCuts(nx, star_ ? nx : std::max<std::size_t>(longest / entry, 1));
    const std::size_t line = x_[0].size() * entry;
    std::size_t lines = tiles.tile_bytes / (line * (traffic_.planes() + needs.planes));
    if (!star_) lines = std::min(lines, tuning.patch_bytes / line);
    // In a single plane a tile finds its neighbour's lines still in the cache.
    const std::size_t least = nz == 1 && !needs.any_kept ? 1 : tiles.least_tile_lines;
    y_ = AxisCuts(ny, std::max({lines, least, 4 * needs.halo}));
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
    return {x_[tile / y_.count() % x_.count()], y_[tile % y_.count()], planes_of(tile).first};
  }

  void run_tiles(IndexRange tiles) const {
    const FloatingPointScope scope;
    StackArena<std::size_t{48} << 10> arena;
    TileWorker<T> worker(plan_, arena.get());
    // A line near a face has taps of its own, but the same in every plane. With the axes
    // exchanged, those lines make runs too.
    SweepPlan turned_plan = plan_;
    turned_plan.stages = turned_stages_;
    TileWorker<T> turned(turned_plan, arena.get());
    for (std::size_t tile = tiles.first; tile < tiles.last; ++tile) {
      const auto [points, lines, first] = first_patch(tile);
      const IndexRange planes = planes_of(tile);
      worker.begin_tile(points, lines);
      IndexRange regular = turned_stages_.empty() ? lines : worker.regular_lines(lines);
      if (!turned_stages_.empty() && regular.size() == 1) regular.last = regular.first;
      for (std::size_t plane = first; plane < planes.last;) {
        const IndexRange slab{plane, plane + std::min(slab_planes_, planes.last - plane)};
        for (; plane < slab.last && regular.size() > 0; ++plane) {
          if (look_ahead_ && plane + 1 < planes.last) {
            worker.look_ahead({points, lines, plane + 1});
          } else if (look_ahead_ && tile + 1 < tiles.last) {
            worker.look_ahead(first_patch(tile + 1));
          }
          run_patch(worker, regular, plane);
        }
        plane = slab.last;
        if (regular.size() == lines.size()) continue;
        turned.begin_tile(points, slab);
        for (std::size_t line = lines.first; line < regular.first; ++line) turned.run(slab, line);
        for (std::size_t line = regular.last; line < lines.last; ++line) turned.run(slab, line);
      }
    }
  }

  void run_patch(TileWorker<T>& worker, IndexRange lines, std::size_t plane) const {
    const IndexRange done = star_ ? star_->apply(lines, plane) : IndexRange{lines.last, lines.last};
    worker.run({lines.first, done.first}, plane);
    worker.run({done.last, lines.last}, plane);
  }

  Traffic traffic_;
  SweepPlan plan_;
  std::pmr::vector<Stage> turned_stages_;  ///< for the lines near the faces, or none
  std::size_t slab_planes_ = static_cast<std::size_t>(-1);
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
  const std::pmr::vector<Stage> stages = plan_stages(job, tuning, arena.get());
  if (job.single_precision) return Sweep<float>(job, stages, tuning, arena.get()).run();
  Sweep<double>(job, stages, tuning, arena.get()).run();
}

}  // namespace fdw::detail
