#include "operators/grid/sweep.hpp"

#include <algorithm>

#include "operators/grid/star_patch.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {

/// An axis, cut into nearly equal pieces of at most `most`.
class AxisCuts {
 public:
  AxisCuts(std::size_t length, std::size_t most)
      : length_(length), count_((length + most - 1) / most) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] IndexRange operator[](std::size_t k) const { return {start(k), start(k + 1)}; }

 private:
  [[nodiscard]] std::size_t start(std::size_t k) const {
    return k * (length_ / count_) + std::min(k, length_ % count_);
  }

  std::size_t length_;
  std::size_t count_;
};

namespace {

/// How many lines of the arrays each line of the result keeps in the cache.
std::size_t lines_in_use(std::span<const Star> stars) {
  std::size_t planes = 1;
  std::size_t fields = 0;
  for (const Star& star : stars) {
    if (const auto& across = star.arms[2].stencil) {
      planes = std::max(planes, across->band_taps().size());
    }
    if (star.field) ++fields;
  }
  return planes + fields + 1;
}

}  // namespace

template <std::floating_point T>
void sweep_stars(std::span<const Star> stars, const SweepJob<T>& job) {
  const auto& [nx, ny, nz] = job.result_shape;
  const std::size_t entry_bytes = job.parts * sizeof(T);
  const std::size_t bytes = nx * ny * nz * entry_bytes;
  if (bytes == 0) return;

  // Only the cuts across the planes depend on the threads, and no digit depends on those.
  const tuning::GridSweep& tuning = job.tuning;
  const AxisCuts x(nx, tuning.longest_line_bytes / entry_bytes);
  const std::size_t line_bytes = x[0].size() * entry_bytes * lines_in_use(stars);
  const AxisCuts y(ny, std::max(tuning.tile_bytes / line_bytes, tuning.least_tile_lines));
  const std::size_t threads = bytes >= tuning.threaded_bytes ? thread_count() : 1;
  const std::size_t columns = x.count() * y.count();
  const std::size_t layers =
      threads > 1 ? 1 + (threads * tuning.tiles_per_thread - 1) / columns : 1;
  const AxisCuts z(nz, (nz + layers - 1) / layers);

  // On real data a plain number rides along with another star.
  auto number = std::ranges::find_if(stars, &Star::is_number);
  if (stars.size() == 1 || job.parts == 2) number = stars.end();

  parallel_for(columns * z.count(), threads > 1, [&](std::size_t tile) {
    const IndexRange points = x[tile % x.count()];
    const IndexRange lines = y[tile % columns / x.count()];
    const IndexRange planes = z[tile / columns];
    for (std::size_t k = planes.first; k < planes.last; ++k) {
      std::complex<double> keep = job.keep;
      double shift = number == stars.end() ? 0 : number->diagonal;
      for (auto star = stars.begin(); star != stars.end(); ++star) {
        if (star == number) continue;
        apply_to_patch(*star, job, {points, lines, k, shift, keep});
        keep = 1;
        shift = 0;
      }
    }
  });
}

template void sweep_stars(std::span<const Star>, const SweepJob<double>&);
template void sweep_stars(std::span<const Star>, const SweepJob<float>&);

}  // namespace fdw::detail
