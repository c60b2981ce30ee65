// The weights of a stencil operator's band.
#pragma once

#include <cstddef>
#include <fdweights/weights/options.hpp>
#include <new>
#include <span>
#include <vector>

#include "kernels/stencil/band.hpp"
#include "operators/stencil/layout.hpp"

namespace fdw::detail {

/// Aligns to a cache line and initialises nothing, so pages that stay unused take no memory.
template <class T>
struct UntouchedAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), alignment));
  }
  void deallocate(T* data, std::size_t /*count*/) { ::operator delete(data, alignment); }
  void construct(T* /*place*/) {}
  bool operator==(const UntouchedAllocator&) const = default;
};

class BandWeights {
 public:
  /// points[i] belongs to row i of the operator. After an exception nothing has changed.
  void assign(const Layout& layout, const Mesh& mesh, std::span<const double> points, int order,
              Rounding rounding);

  [[nodiscard]] BandView view() const { return {shape_, weights_.data(), offsets_.data()}; }

 private:
  template <class Fill>
  void store(BandShape shape, bool repetitive, const Fill& fill);
  template <class Fill>
  void store_distinct_panels(Fill fill);

  BandShape shape_;
  std::vector<double, UntouchedAllocator<double>> weights_;
  std::vector<std::size_t> offsets_;
};

}  // namespace fdw::detail
