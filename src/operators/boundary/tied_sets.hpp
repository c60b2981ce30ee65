// Disjoint sets of indices, each named by one of its members.
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace fdw::detail {

class TiedSets {
 public:
  explicit TiedSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  void tie(std::size_t one, std::size_t other) {
    const std::size_t name = set_of(one);
    parents_[set_of(other)] = name;
  }

  std::size_t set_of(std::size_t index) {
    while (parents_[index] != index) index = parents_[index] = parents_[parents_[index]];
    return index;
  }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace fdw::detail
