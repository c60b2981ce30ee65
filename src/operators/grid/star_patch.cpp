#include "operators/grid/star_patch.hpp"

#include <algorithm>
#include <array>

#include "kernels/grid/runs.hpp"
#include "kernels/grid/star.hpp"

namespace fdw::detail {
namespace {

std::ptrdiff_t as_offset(std::size_t index) { return static_cast<std::ptrdiff_t>(index); }

/// Lengths and positions here count real numbers, of which a complex entry has two.
template <std::floating_point T>
class PatchWork {
 public:
  PatchWork(const Star& star, const SweepJob<T>& job, const Patch& patch)
      : star_(star),
        job_(job),
        patch_(patch),
        x_(star.arms[0].stencil ? &star.arms[0].stencil->line_matrix<T>(job.parts) : nullptr),
        y_(star.arms[1].stencil.get()),
        z_(star.arms[2].stencil.get()),
        line_(job.shape[0] * job.parts),
        plane_(line_ * job.shape[1]),
        result_line_(job.result_shape[0] * job.parts),
        result_size_(result_line_ * job.result_shape[1] * job.result_shape[2]),
        whole_lines_(patch.points.size() == job.result_shape[0]) {}

  void run() {
    const IndexRange all = patch_.lines;
    const IndexRange regular = star_lines();
    general({all.first, regular.first});
    if (regular.size() > 0 && !tuned(regular)) general(regular);
    general({regular.last, all.last});
  }

 private:
  static constexpr std::size_t capacity = tuning::buffer_bytes / sizeof(T);

  [[nodiscard]] std::size_t result_index(std::size_t i, std::size_t j) const {
    return i + result_line_ * (j + job_.result_shape[1] * patch_.plane);
  }
  [[nodiscard]] std::size_t value_index(std::size_t i, std::size_t j) const {
    return i + line_ * j + plane_ * patch_.plane;
  }

  /// The lines that the star kernel can take.
  [[nodiscard]] IndexRange star_lines() const {
    const IndexRange all = patch_.lines;
    const std::size_t radius = x_ ? star_.arms[0].stencil->radius() : 0;
    const bool suits = radius > 0 && job_.parts == 1 && whole_lines_ && x_->band_end > 0 && y_ &&
                       y_->radius() == radius &&
                       (!z_ || (z_->radius() == radius && z_->in_band(patch_.plane))) &&
                       (!star_.field || star_.field->stored<T>());
    if (!suits) return {all.last, all.last};
    return {std::clamp(y_->band_begin(), all.first, all.last),
            std::clamp(y_->band_end(), all.first, all.last)};
  }

  [[nodiscard]] bool tuned(IndexRange lines) const {
    const double scale = job_.scale.real();
    const std::size_t first = result_index(0, lines.first);
    StarLines<T> work;
    work.to = {job_.result + first, star_.field ? star_.field->stored<T>() + first : nullptr,
               job_.values + first, static_cast<T>(scale * patch_.shift),
               static_cast<T>(patch_.keep.real())};
    work.count = lines.size();
    work.plane = z_ ? plane_ : 0;
    work.radius = y_->radius();
    double centre = scale * (star_.diagonal + (star_.field ? 0 : patch_.shift));
    for (std::size_t axis = z_ ? 3 : 2; axis-- > 0;) {
      const Arm& arm = star_.arms[axis];
      const double weight = scale * arm.weight;
      for (std::size_t r = 1; r <= work.radius; ++r) {
        work.weights[axis][r - 1] = static_cast<T>(weight * arm.stencil->arm(r));
      }
      work.end_centre = static_cast<T>(centre);
      centre += weight * arm.stencil->arm(0);
    }
    work.centre = static_cast<T>(centre);
    work.ends = x_;
    work.end_weight = static_cast<T>(scale * star_.arms[0].weight);
    work.stream = result_size_ * sizeof(T) >= job_.tuning.streaming_bytes;
    return apply_star(work);
  }

  /// Cuts the lines into segments that fit the buffer: several whole lines, or a piece of one.
  void general(IndexRange lines) {
    if (lines.size() == 0) return;
    plane_taps_ = {0, star_.diagonal, 0};
    if (z_) plane_taps_ = with_row(plane_taps_, star_.arms[2], patch_.plane, plane_);
    const IndexRange points{patch_.points.first * job_.parts, patch_.points.last * job_.parts};
    const std::size_t step = whole_lines_ ? std::max<std::size_t>(capacity / points.size(), 1) : 1;
    for (std::size_t j = lines.first; j < lines.last; j += step) {
      for (std::size_t i = points.first; i < points.last; i += capacity) {
        segment({i, std::min(i + capacity, points.last)}, {j, std::min(j + step, lines.last)});
      }
    }
  }

  /// The first `count` of taps_, and apart from them the weight of the point itself.
  struct TapList {
    std::size_t count;
    double centre;
    std::ptrdiff_t farthest;
  };

  TapList with_row(TapList list, const Arm& arm, std::size_t row, std::size_t stride) {
    const double factor = arm.weight;
    arm.stencil->for_each_tap(row, [&](std::ptrdiff_t offset, double weight) {
      if (offset == 0) {
        list.centre += factor * weight;
      } else {
        taps_[list.count++] = {offset * as_offset(stride), static_cast<T>(factor * weight)};
      }
    });
    if (list.count > 0) list.farthest = std::max(list.farthest, taps_[list.count - 1].offset);
    return list;
  }

  void segment(IndexRange points, IndexRange lines) {
    T* const buffer = buffer_.data() + 2 * block_rows<T>;
    if (x_) {
      multiply_lines(LineProduct<T>{buffer, *x_, job_.values + value_index(0, lines.first),
                                    points.first, points.last, lines.size()});
    }
    const std::size_t first = result_index(points.first, lines.first);
    const std::size_t length = points.size() * lines.size();
    const std::complex<double> factor = job_.scale * star_.factor;
    // Complex data are real data of twice the length, until a coefficient has to be applied.
    const bool in_pairs =
        job_.parts == 2 && (star_.field || factor.imag() != 0 || patch_.keep.imag() != 0);
    const T* field = star_.field ? star_.field->read(converted_.data(), 0, first / job_.parts,
                                                     length / job_.parts)
                                 : nullptr;

    TapRun<T> run;
    run.values = job_.values;
    run.partial_weight = static_cast<T>(star_.arms[0].weight);
    if (!in_pairs) {
      run.scale = static_cast<T>(factor.real());
      run.to.shift = static_cast<T>(factor.real() * patch_.shift);
      run.to.keep = static_cast<T>(patch_.keep.real());
    }
    for (std::size_t j = lines.first; j < lines.last;) {
      // Lines with the same taps make one run.
      std::size_t next = y_ ? j + 1 : lines.last;
      if (y_ && y_->constant() && y_->in_band(j)) next = std::min(lines.last, y_->band_end());
      TapList list = y_ ? with_row(plane_taps_, star_.arms[1], j, line_) : plane_taps_;
      if (list.centre != 0) taps_[list.count++] = {0, static_cast<T>(list.centre)};

      const std::size_t done = (j - lines.first) * points.size();
      run.length = (next - j) * points.size();
      run.origin = as_offset(value_index(points.first, j));
      run.taps = std::span(taps_.data(), list.count);
      run.partial = x_ ? buffer + done : nullptr;
      run.to.result = in_pairs ? buffer + done : job_.result + (first + done);
      if (!in_pairs) {
        if (field) run.to.coefficient = field + done;
        if (patch_.shift != 0) run.to.values = job_.values + run.origin;
        run.lead = list.farthest;
        run.prefetch = true;
      }
      sum_taps(run);
      j = next;
    }
    if (!in_pairs) return;
    const T* imaginary =
        star_.field && star_.field->complex()
            ? star_.field->read(converted_.data() + capacity / 2, 1, first / 2, length / 2)
            : nullptr;
    store_complex(ComplexRun<T>{job_.result + first, buffer, length / 2, field, imaginary,
                                std::complex<T>(factor), std::complex<T>(patch_.keep)});
  }

  const Star& star_;
  const SweepJob<T>& job_;
  const Patch& patch_;
  const LineMatrix<T>* x_;
  const AxisStencil* y_;
  const AxisStencil* z_;
  std::size_t line_;
  std::size_t plane_;
  std::size_t result_line_;
  std::size_t result_size_;
  bool whole_lines_;

  TapList plane_taps_{};
  std::array<Tap<T>, 2 * max_width + 1> taps_;
  alignas(64) std::array<T, capacity + 4 * block_rows<T>> buffer_;
  std::array<T, capacity> converted_;
};

}  // namespace

template <std::floating_point T>
void apply_to_patch(const Star& star, const SweepJob<T>& job, const Patch& patch) {
  PatchWork<T>(star, job, patch).run();
}

template void apply_to_patch(const Star&, const SweepJob<double>&, const Patch&);
template void apply_to_patch(const Star&, const SweepJob<float>&, const Patch&);

}  // namespace fdw::detail
