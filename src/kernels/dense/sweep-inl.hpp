// The partial-products method for a panel of rows, one row a lane, in any lane arithmetic.
//
// A forward pass keeps the left product at the start of each group of nodes. A backward pass
// carries the right product, and splits left * right into the group's own cofactors by halving.
// Both passes take one group down the whole panel at a time, so stores run along columns.
// Where the left products would crowd the cache, only one segment's are kept, and the backward pass
// computes each earlier segment's again from its start.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_SWEEP_INL
#undef FDWEIGHTS_SWEEP_INL
#else
#define FDWEIGHTS_SWEEP_INL
#endif

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/dense/columns-inl.hpp"
#include "kernels/dense/factors-inl.hpp"
#include "kernels/dense/sweeps.hpp"
#include "numbers/double_word.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// Terms is the products' length, or 0 if that is known only at run time. The output is called as
/// output(vector, columns, cofactors); it applies the barycentric weights and stores the entries.
template <Number N, std::size_t Terms>
class Sweep {
 public:
  Sweep(const PanelNodes& nodes, const Panel& panel, Memory memory)
      : nodes_(nodes),
        panel_(panel),
        vectors_(vector_count(panel)),
        grouped_(nodes.nodes.size() / group_size * group_size),
        segment_(is_segmented(nodes, panel) ? segment_size : grouped_),
        slots_(segment_ / group_size + group_size),
        series_((1 + slots_ + (segment_ < grouped_ ? grouped_ / segment_ : 0)) * slot_size(),
                memory),
        rows_((2 + nodes.nodes.size() / normalising_period) * vectors_, memory) {}

  template <class Output>
  bool run(const Factorial& factorial, Output& output) {
    const std::size_t n = nodes_.nodes.size();
    start_left();
    for (; start_ + segment_ < grouped_; start_ += segment_) {
      std::copy_n(lefts(start_), slot_size(), saved_start());
      ascend(start_ + segment_);
      std::copy_n(lefts(start_ + segment_), slot_size(), lefts(start_));
    }
    ascend(grouped_);
    for (std::size_t first = grouped_; first < n; ++first) forward<1>(first);

    if (!start_right(factorial)) return false;
    for (std::size_t end = n; end > grouped_; --end) backward<1>(end - 1, output);
    descend(grouped_, output);
    while (start_ > 0) {
      start_ -= segment_;
      std::copy_n(saved_start(), slot_size(), lefts(start_));
      ascend(start_ + segment_);
      descend(start_ + segment_, output);
    }
    return true;
  }

 private:
  [[nodiscard]] std::size_t terms() const {
    return Terms > 0 ? Terms : carried_terms(panel_.order);
  }

  [[nodiscard]] std::size_t slot_size() const { return vectors_ * terms(); }
  [[nodiscard]] N* rights() const { return series_.data(); }
  // The nodes after the last whole group form groups of one.
  [[nodiscard]] N* lefts(std::size_t node) const {
    const std::size_t whole = std::min(node, grouped_);
    return rights() + (1 + (whole - start_) / group_size + node - whole) * slot_size();
  }
  [[nodiscard]] N* saved_start() const {
    return rights() + (1 + slots_ + start_ / segment_) * slot_size();
  }
  [[nodiscard]] Vector* points() const { return rows_.data(); }
  [[nodiscard]] Vector* exponents() const { return rows_.data() + vectors_; }
  [[nodiscard]] Vector* normalisers(std::size_t node) const {
    return rows_.data() + (1 + node / normalising_period) * vectors_;
  }

  // A copy, which the compiler knows that no store changes.
  template <std::size_t Count>
  [[nodiscard]] HWY_INLINE std::array<double, Count> group(std::size_t first) const {
    std::array<double, Count> x;
    std::copy_n(&nodes_.nodes[first], Count, x.data());
    return x;
  }

  template <std::size_t Count>
  HWY_INLINE static std::array<N, Count> offsets(Vector point,
                                                 const std::array<double, Count>& nodes) {
    std::array<N, Count> d;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) d[g] = N::difference(point, splat(nodes[g]));
    return d;
  }

  template <std::size_t Count>
  HWY_INLINE static void advance(const N* in, N* out, std::size_t length,
                                 const std::array<N, Count>& d) {
    if constexpr (Terms > 0) {
      multiply_fixed<Terms>(in, out, d);
    } else {
      multiply(in, out, length, d);
    }
  }

  void start_left() {
    std::fill_n(series_.data(), 2 * vectors_ * terms(), N::of(splat(0), splat(0)));
    for (std::size_t v = 0; v < vectors_; ++v) {
      points()[v] = hn::LoadU(tag, &panel_.points[first_row(panel_, v)]) *
                    splat(power_of_two(nodes_.node_exponent));
      exponents()[v] = splat(0);
      lefts(0)[v * terms()] = N::of(splat(1), splat(0));
    }
  }

  void ascend(std::size_t end) {
    for (std::size_t first = start_; first < end; first += group_size) {
      forward<group_size>(first);
      if ((first + group_size) % normalising_period == 0) normalise(first + group_size);
    }
  }

  template <class Output>
  void descend(std::size_t end, Output& output) {
    for (; end > start_; end -= group_size) {
      if (end % normalising_period == 0) undo_normalise(end);
      backward<group_size>(end - group_size, output);
    }
  }

  template <std::size_t Count>
  HWY_NOINLINE void forward(std::size_t first) {
    const std::size_t length = terms();
    const std::array<double, Count> x = group<Count>(first);
    const N* in = lefts(first);
    N* out = lefts(first + Count);
    for (const Vector& point : std::span(points(), vectors_)) {
      advance(in, out, length, offsets(point, x));
      in += length;
      out += length;
    }
  }

  void normalise(std::size_t node) {
    for (std::size_t v = 0; v < vectors_; ++v) {
      const std::span<N> left(lefts(node) + v * terms(), terms());
      Vector size = splat(0);
      for (const N& coefficient : left) size = hn::Max(size, coefficient.size());
      const Vector factor = normaliser(size, exponents()[v]);
      for (N& coefficient : left) coefficient = coefficient.scaled(factor);
      normalisers(node)[v] = factor;
    }
  }

  // The right product carries every power of two that is missing from the left one beside it, so
  // that no entry needs scaling of its own.
  void undo_normalise(std::size_t node) {
    for (std::size_t v = 0; v < vectors_; ++v) {
      for (N& coefficient : std::span(rights() + v * terms(), terms())) {
        coefficient = coefficient.scaled(normalisers(node)[v]);
      }
    }
  }

  // Starting from a power of t moves the order asked for to the top of the terms carried.
  bool start_right(const Factorial& factorial) {
    const long shared = factorial.exponent + nodes_.weight_exponent +
                        nodes_.node_exponent * static_cast<long>(panel_.order);
    for (std::size_t v = 0; v < vectors_; ++v) {
      std::array<double, lanes> powers{};
      hn::StoreU(exponents()[v], tag, powers.data());
      for (double& power : powers) {
        const long exponent = shared + static_cast<long>(power);
        if (exponent < -1000 || exponent > 1000) return false;
        power = power_of_two(exponent);
      }
      rights()[(v + 1) * terms() - 1 - panel_.order] =
          N::of(splat(factorial.high), splat(factorial.low)).scaled(hn::LoadU(tag, powers.data()));
    }
    return true;
  }

  template <std::size_t Count, class Output>
  HWY_NOINLINE void backward(std::size_t first, Output& output) {
    constexpr std::size_t window = Terms > 0 ? std::min(Terms, Count) : Count;
    const std::size_t length = terms();
    const std::size_t vectors = vectors_;
    const std::array<double, Count> x = group<Count>(first);
    const Vector* z = points();
    const N* left = lefts(first);
    N* right = rights();
    const Columns<Count> columns(nodes_, panel_, first);
    for (std::size_t v = 0; v < vectors; ++v, left += length, right += length) {
      const std::array<N, window> top = highest_terms<window>(left, right, length);
      const std::array<N, Count> d = offsets(z[v], x);
      std::array<N, Count> cofactors;
      split<Count>(top, d.data(), cofactors.data());
      advance(right, right, length, d);
      output(v, columns, cofactors);
    }
  }

  const PanelNodes& nodes_;
  const Panel& panel_;
  std::size_t vectors_;
  std::size_t grouped_;
  static_assert(segment_size % normalising_period == 0);
  std::size_t segment_;
  std::size_t slots_;
  std::size_t start_ = 0;  ///< the first node of the segment whose left products are at hand
  Workspace<N> series_;
  Workspace<Vector> rows_;
};

template <Number N, class Output>
bool sweep(const PanelNodes& nodes, const Panel& panel, const Factorial& factorial, Output& output,
           Memory memory) {
  switch (carried_terms(panel.order)) {
    case 2:
      return Sweep<N, 2>(nodes, panel, memory).run(factorial, output);
    case 3:
      return Sweep<N, 3>(nodes, panel, memory).run(factorial, output);
    case 5:
      return Sweep<N, 5>(nodes, panel, memory).run(factorial, output);
    case 9:
      return Sweep<N, 9>(nodes, panel, memory).run(factorial, output);
    default:
      return Sweep<N, 0>(nodes, panel, memory).run(factorial, output);
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
