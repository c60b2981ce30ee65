#include "operators/grid/traffic.hpp"

#include <algorithm>

namespace fdw::detail {

Traffic::Traffic(std::span<const Stage> stages, std::size_t entry,
                 std::pmr::memory_resource* memory)
    : arrays_(memory) {
  arrays_.reserve(16);
  for (const Stage& stage : stages) {
    if (stage.array) add(stage.array, entry, stage, stage.steps);
    for (const StageCoefficient& c : stage.coefficients)
      add(c.view.data, entry_bytes(c.view), stage, c.steps);
    if (stage.output) add(stage.output->data, entry, stage, stage.steps);
  }
}

void Traffic::add(const void* data, std::size_t entry, const Stage& stage,
                  const std::array<std::size_t, 3>& steps) {
  // A profile stays in the cache.
  if (steps[0] == 0 || steps[1] == 0) return;
  const auto* bytes = static_cast<const char*>(data);
  const auto known = std::ranges::find(arrays_, bytes, &Array::data);
  if (known == arrays_.end())
    return arrays_.push_back({bytes, entry, stage.shape, steps, stage.halo});
  for (std::size_t axis = 0; axis < 3; ++axis)
    known->halo[axis] = std::max(known->halo[axis], stage.halo[axis]);
}

std::size_t Traffic::planes() const {
  std::size_t count = 0;
  for (const Array& array : arrays_) count += 1 + 2 * array.halo[2];
  return count;
}

Lookahead Traffic::lookahead(const Patch& next, std::size_t loaded,
                             std::pmr::vector<Lookahead::Stretch>& stretches) const {
  stretches.clear();
  std::size_t wanted = 0;
  for (const Array& array : arrays_) {
    const Extents& shape = array.shape;
    const std::size_t halo = array.halo[1];
    const IndexRange points = next.points.within({0, shape.rows});
    // In a single plane, the tile before has already read the lines below.
    const std::size_t first_line = shape.slices == 1
                                       ? next.lines.first + halo
                                       : next.lines.first - std::min(next.lines.first, halo);
    const IndexRange lines =
        IndexRange{first_line, next.lines.last + halo}.within({0, shape.columns});
    if (points.size() == 0 || lines.size() == 0) continue;
    const std::size_t plane = std::min(next.plane + array.halo[2], shape.slices - 1);
    const std::size_t first = points.first + lines.first * array.steps[1] + plane * array.steps[2];
    const std::size_t joined = points.size() == shape.rows ? lines.size() : 1;
    stretches.push_back({array.data + first * array.entry, joined * points.size() * array.entry,
                         lines.size() / joined, array.steps[1] * array.entry});
    wanted += lines.size() * points.size() * array.entry;
  }
  const std::size_t stride = 1 + wanted * bytes_loaded_a_request / std::max<std::size_t>(loaded, 1);
  return {stretches, std::min(stride, cache_line_bytes)};
}

}  // namespace fdw::detail
