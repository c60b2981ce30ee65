#include "operators/grid/step_list.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
#include <memory>
#include <span>

namespace fdw::detail {
namespace {

/// Taps from `first` on, factors from `factors` on, up to the step that adds them.
template <std::random_access_iterator Place>
struct StepGroupAt {
  explicit StepGroupAt(Place start) : first(start), factors(start) {
    while (factors->kind < StepKind::multiply) ++factors;
    add = factors;
    while (add->kind < StepKind::add_product) ++add;
  }

  [[nodiscard]] Place next() const { return add + 1; }
  [[nodiscard]] bool plain() const { return factors->kind == StepKind::add; }
  [[nodiscard]] bool multiplied_like(const StepGroupAt& other) const {
    return std::equal(
        factors, next(), other.factors, other.next(),
        [](const auto& a, const auto& b) { return a.kind == b.kind && a.operand == b.operand; });
  }

  Place first;
  Place factors;
  Place add;
};

/// A search among a group's taps is given up after so many, so that it takes linear time.
constexpr std::ptrdiff_t most_steps_searched = 64;

template <std::random_access_iterator Place, class T>
Place find_tap(Place first, Place last, const Operand<T>& operand) {
  const Place stop = first + std::min(last - first, most_steps_searched);
  const Place found = std::find_if(first, stop, [&](const Step<T>& step) {
    return step.operand.data == operand.data && step.kind == StepKind::tap &&
           step.operand == operand;
  });
  return found == stop ? last : found;
}

}  // namespace

template <std::floating_point T>
void StepList<T>::grow(std::size_t steps) {
  const std::size_t size = 2 * static_cast<std::size_t>(end_ - first_) + steps + 16;
  Step<T>* const room = std::pmr::polymorphic_allocator<Step<T>>(memory_).allocate(size);
  std::uninitialized_default_construct_n(room, size);
  end_ = std::copy(first_, end_, room);
  first_ = room;
  limit_ = room + size;
}

/// c (a) + c (b) = c (a + b).
template <std::floating_point T>
void StepList<T>::merge_groups() {
  for (auto start = first_; start != end_;) {
    StepGroupAt group(start);
    for (auto later = group.next(); later != end_ && later - group.add < most_steps_searched;) {
      const StepGroupAt other(later);
      later = other.next();
      if (!other.multiplied_like(group)) continue;
      std::rotate(group.factors, other.first, other.factors);
      end_ = std::copy(later, end_, other.factors);
      later = other.factors;
      group = StepGroupAt(start);
    }
    start = group.next();
  }
}

/// v f + w f = (v + w) f, as at the centre of a star.
template <std::floating_point T>
void StepList<T>::merge_taps() {
  auto start = first_;
  auto kept = start;
  for (const Step<T>& step : std::span(first_, end_)) {
    const auto twin = step.kind == StepKind::tap ? find_tap(start, kept, step.operand) : kept;
    if (twin != kept) {
      twin->weight += step.weight;
      continue;
    }
    *kept++ = step;
    if (step.kind >= StepKind::add_product) start = kept;
  }
  end_ = kept;
}

/// v f + c (w f) loads f once, as where diffusion meets advection.
template <std::floating_point T>
void StepList<T>::share_taps() {
  auto start = first_;
  while (start != end_ && !StepGroupAt(start).plain()) start = StepGroupAt(start).next();
  if (start == end_) return;
  // The plain group goes last, where it needs no step to add it.
  const auto plain = std::rotate(start, StepGroupAt(start).next(), end_);
  auto kept = plain;
  for (auto step = plain; step != end_; ++step) {
    const auto twin = step->kind == StepKind::tap ? find_tap(first_, plain, step->operand) : plain;
    if (twin == plain) {
      *kept++ = *step;
    } else {
      twin->kind = StepKind::shared_tap;
      twin->scale = step->weight;
    }
  }
  end_ = kept;
}

template <std::floating_point T>
void StepList<T>::tidy() {
  // Taps that take differences depend on the pivot before them, and stay as they are.
  if constexpr (!takes_differences<T>) {
    merge_groups();
    merge_taps();
    share_taps();
  }
}

template <std::floating_point T>
void StepList<T>::move(const StepShift& shift) {
  for (Step<T>& step : std::span(first_, end_)) {
    Operand<T>& operand = step.operand;
    const auto line = static_cast<std::ptrdiff_t>(operand.line);
    const auto plane = static_cast<std::ptrdiff_t>(operand.plane);
    operand.data += operand.buffered ? shift.buffer_lines * line + shift.buffer_skew
                                     : shift.lines * line + shift.planes * plane;
    if (step.kind == StepKind::tap_by_line || step.kind == StepKind::sparse_tap_by_line) {
      step.line_weights += shift.lines;
    } else if (step.kind == StepKind::tap_by_plane) {
      step.line_weights += shift.planes;
      step.weight = static_cast<T>(step.scale * *step.line_weights);
    }
  }
}

template <std::floating_point T>
std::size_t StepList<T>::fetches() const {
  std::size_t count = 0;
  for (const Step<T>& step : std::span(first_, end_)) count += fetches_of(step.kind);
  return count;
}

template <std::floating_point T>
bool StepList<T>::joins_lines(std::size_t length) const {
  return std::all_of(first_, end_, [length](const Step<T>& step) {
    if (step.kind >= StepKind::tap_by_line && step.kind <= StepKind::stencil) return false;
    return !step.operand.data ||
           step.operand.line == (step.kind == StepKind::multiply_level ? 0 : length);
  });
}

template <std::floating_point T>
const Operand<T>* StepList<T>::anchor(std::size_t line) const {
  std::array<std::uint32_t, cache_line_bytes / sizeof(T)> votes{};
  std::uint32_t most = 0;
  const Operand<T>* anchor = nullptr;
  for (const Step<T>& step : std::span(first_, end_)) {
    if (step.operand.line != line || step.kind == StepKind::multiply_level) continue;
    const std::size_t skew =
        reinterpret_cast<std::uintptr_t>(step.operand.data) / sizeof(T) % votes.size();
    if (++votes[skew] <= most) continue;
    most = votes[skew];
    anchor = &step.operand;
  }
  return anchor;
}

template class StepList<double>;
template class StepList<float>;

}  // namespace fdw::detail
