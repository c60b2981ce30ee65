// The arrays that a sweep moves between memory and the caches.
#pragma once

#include <array>
#include <cstddef>
#include <memory_resource>
#include <span>
#include <vector>

#include "kernels/grid/lookahead.hpp"
#include "kernels/grid/window.hpp"
#include "operators/grid/plan.hpp"

namespace fdw::detail {

class Traffic {
 public:
  /// `entry` is the size of an entry of the data, in bytes.
  Traffic(std::span<const Stage> stages, std::size_t entry, std::pmr::memory_resource* memory);

  /// Each counts once, however many stages use it.
  [[nodiscard]] std::size_t arrays() const { return arrays_.size(); }
  /// The planes of them that one plane of the outputs touches.
  [[nodiscard]] std::size_t planes() const;

  /// Asks for what is new in a patch, in the time that the kernels take to load `loaded` bytes.
  Lookahead lookahead(const Patch& next, std::size_t loaded,
                      std::pmr::vector<Lookahead::Stretch>& stretches) const;

 private:
  struct Array {
    const char* data;
    std::size_t entry;
    Extents shape;
    std::array<std::size_t, 3> steps;
    std::array<std::size_t, 3> halo;
  };

  void add(const void* data, std::size_t entry, const Stage& stage,
           const std::array<std::size_t, 3>& steps);

  std::pmr::vector<Array> arrays_;
};

}  // namespace fdw::detail
