// A sum, written down as the steps that the kernel follows.
#pragma once

#include <concepts>
#include <cstddef>
#include <memory_resource>

#include "kernels/grid/runs.hpp"

namespace fdw::detail {

/// Arrays move on by lines and planes, and buffers by lines and numbers.
struct StepShift {
  std::ptrdiff_t lines;
  std::ptrdiff_t planes;
  std::ptrdiff_t buffer_lines;
  std::ptrdiff_t buffer_skew;
};

/// A group is some taps, then what multiplies them, then add().
template <std::floating_point T>
class StepList {
 public:
  explicit StepList(std::pmr::memory_resource* memory) : memory_(memory) {}

  void begin() {
    end_ = first_;
    pivoted_ = false;
  }

  /// Must come before any steps are written.
  void make_room(std::size_t steps) {
    if (steps > static_cast<std::size_t>(limit_ - end_)) grow(steps);
  }

  /// Until the next call, taps take differences from the operand, or none if it has no data.
  void pivot(const Operand<T>& operand) {
    if (!takes_differences<T> || (!operand.data && !pivoted_)) return;
    write(StepKind::pivot, operand);
    pivoted_ = operand.data != nullptr;
  }

  void tap(const Operand<T>& operand, double weight) {
    write(StepKind::tap, operand).weight = static_cast<T>(weight);
  }

  /// The weights are those of this plane and the next ones, and none is zero.
  void tap_by_plane(const Operand<T>& operand, double scale, const double* weights) {
    Step<T>& step = write(StepKind::tap_by_plane, operand);
    step.weight = static_cast<T>(scale * *weights);
    step.scale = scale;
    step.line_weights = weights;
  }

  void tap_by_line(const Operand<T>& operand, double scale, const double* weights, bool has_zeros) {
    Step<T>& step =
        write(has_zeros ? StepKind::sparse_tap_by_line : StepKind::tap_by_line, operand);
    step.weight = static_cast<T>(scale);
    step.scale = scale;
    step.line_weights = weights;
  }

  void tap_by_point(const Operand<T>& operand, double scale, const T* weights, bool has_zeros) {
    Step<T>& step =
        write(has_zeros ? StepKind::sparse_tap_by_point : StepKind::tap_by_point, operand);
    step.weight = static_cast<T>(scale);
    step.point_weights = weights;
  }

  void stencil(const Operand<T>& operand, double weight, const LineMatrix<T>& matrix,
               const AxisWindow& window) {
    Step<T>& step = write(StepKind::stencil, operand);
    step.weight = static_cast<T>(weight);
    step.matrix = &matrix;
    step.window = &window;
    pivoted_ = takes_differences<T>;
  }

  void multiply(const Operand<T>& coefficient, bool level) {
    write(level ? StepKind::multiply_level : StepKind::multiply, coefficient);
  }

  void add() {
    if (end_ != first_ && end_[-1].kind == StepKind::multiply) {
      end_[-1].kind = StepKind::add_product;
    } else {
      write(StepKind::add, {});
    }
  }

  /// Rearranges the steps to load less. That takes longer than listing them.
  void tidy();
  void finish() {
    if (end_ != first_ && end_[-1].kind == StepKind::add) --end_;
    make_room(1);
    write(StepKind::end, {});
  }

  /// Makes the list serve farther on, where the taps are the same.
  void move(const StepShift& shift);

  [[nodiscard]] const Step<T>* steps() const { return first_; }
  [[nodiscard]] std::size_t fetches() const;
  /// Whether lines of this length follow one another in every operand, and are all treated alike.
  [[nodiscard]] bool joins_lines(std::size_t length) const;
  /// An operand with lines this far apart, which is skewed like most of them. Null if none has.
  [[nodiscard]] const Operand<T>* anchor(std::size_t line) const;

 private:
  /// Field by field, since a copy of a whole operand would wait for the stores that made it.
  [[gnu::always_inline]] Step<T>& write(StepKind kind, const Operand<T>& operand) {
    Step<T>& step = *end_++;
    step.kind = kind;
    step.operand.data = operand.data;
    step.operand.line = operand.line;
    step.operand.plane = operand.plane;
    step.operand.buffered = operand.buffered;
    return step;
  }

  void grow(std::size_t steps);
  void merge_groups();
  void merge_taps();
  void share_taps();

  std::pmr::memory_resource* memory_;  ///< an arena, to which nothing is given back
  Step<T>* first_ = nullptr;
  Step<T>* end_ = nullptr;
  Step<T>* limit_ = nullptr;
  bool pivoted_ = false;
};

}  // namespace fdw::detail
