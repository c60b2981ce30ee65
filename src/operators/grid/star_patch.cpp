#include "operators/grid/star_patch.hpp"

#include <algorithm>
#include <cstdlib>

namespace fdw::detail {

template <std::floating_point T>
std::optional<StarSweep<T>> StarSweep<T>::find(const SweepJob& job, bool stream) {
  if (job.outputs.size() != 1 || job.parts != 1) return std::nullopt;
  const SweepOutput& output = job.outputs[0];
  const Sum& sum = *output.sum;
  const auto arm = std::ranges::find_if(sum, [](const Term& term) { return !term.pointwise(); });
  if (arm == sum.end() || !job.arrays[arm->source] || arm->fields.size() > 1) return std::nullopt;
  const ArrayView field = arm->fields.empty() ? ArrayView{} : arm->fields[0]->view();
  if (field.data &&
      (field.single_precision != job.single_precision || field.repeats != ArrayView{}.repeats)) {
    return std::nullopt;
  }

  StarSweep star;
  const std::size_t radius = star_radius(*arm->stencil);
  std::array<double, 3> factors{};
  double centre = 0;
  double shift = 0;
  for (const Term& term : sum) {
    const double factor = output.scale.real() * term.factor.real();
    const bool inside = term.fields == arm->fields;
    if (term.source != arm->source) return std::nullopt;
    if (term.pointwise() && (inside || term.fields.empty())) {
      (inside ? centre : shift) += factor;
    } else if (inside && !star.arms_[term.axis] && star_radius(*term.stencil) == radius &&
               (!takes_differences<T> || term.stencil->balanced())) {
      star.arms_[term.axis] = term.stencil.get();
      factors[term.axis] = factor;
    } else {
      return std::nullopt;
    }
  }
  if (radius == 0 || !star.arms_[0] || !star.arms_[1]) return std::nullopt;

  StarLines<T>& whole = star.whole_;
  whole.ends = &star.arms_[0]->template line_matrix<T>(1);
  const IndexRange band = whole.ends->band;
  const std::size_t blocks = whole.ends->head.size() + whole.ends->tail.size();
  if (band.size() == 0 || band.size() + blocks * block_rows<T> != whole.ends->rows)
    return std::nullopt;
  whole.to = {static_cast<T*>(output.data), static_cast<const T*>(field.data),
              static_cast<const T*>(job.arrays[arm->source]), static_cast<T>(shift),
              static_cast<T>(output.keep.real())};
  whole.plane = star.arms_[2] ? output.shape.rows * output.shape.columns : 0;
  whole.radius = radius;
  whole.stream = stream;
  star.set_weights(factors, centre);
  return star;
}

template <std::floating_point T>
void StarSweep<T>::set_weights(const std::array<double, 3>& factors, double centre) {
  for (std::size_t axis = arms_[2] ? 3 : 2; axis-- > 0;) {
    whole_.end_centre = static_cast<T>(centre);
    const RowTaps taps = arms_[axis]->row(arms_[axis]->band().first);
    for (std::size_t t = 0; t < taps.size(); ++t) {
      const double weight = factors[axis] * taps.weight(t);
      const auto distance = static_cast<std::size_t>(std::abs(taps.offsets[t]));
      if (distance > 0) whole_.weights[axis][distance - 1] = static_cast<T>(weight);
      if (distance == 0 && !takes_differences<T>) centre += weight;
    }
  }
  whole_.centre = static_cast<T>(centre);
  whole_.end_weight = static_cast<T>(factors[0]);
}

template <std::floating_point T>
IndexRange StarSweep<T>::apply(IndexRange lines, std::size_t plane) const {
  const IndexRange none{lines.last, lines.last};
  const IndexRange inner = arms_[1]->band().within(lines);
  if (inner.size() == 0 || (arms_[2] && !arms_[2]->in_band(plane))) return none;
  StarLines<T> work = whole_;
  const std::size_t first = arms_[0]->rows() * (inner.first + arms_[1]->rows() * plane);
  work.to.result += first;
  work.to.values += first;
  if (work.to.coefficient) work.to.coefficient += first;
  work.count = inner.size();
  return apply_star(work) ? inner : none;
}

template class StarSweep<double>;
template class StarSweep<float>;

}  // namespace fdw::detail
