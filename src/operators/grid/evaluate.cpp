#include "operators/grid/evaluate.hpp"

#include <algorithm>
#include <complex>
#include <concepts>
#include <functional>
#include <optional>

#include "operators/grid/checks.hpp"
#include "operators/grid/sweep.hpp"

namespace fdw::detail {
namespace {

template <class T>
class FormulaEvaluator {
 public:
  using Real = decltype(std::real(T()));
  static constexpr bool complex = !std::same_as<T, Real>;
  static constexpr bool single_precision = std::same_as<Real, float>;

  FormulaEvaluator(ScratchPool& pool, const tuning::GridSweep& tuning)
      : pool_(pool), tuning_(tuning) {}

  void apply(const Formula& formula, std::span<T> result, std::span<const T> values,
             const GridShape& shape, ApplyOptions options) const {
    for (const Pass& pass : formula.passes) {
      apply(pass, result, values, shape, options);
      options.keep = 1;
    }
  }

 private:
  void apply(const Pass& pass, std::span<T> result, std::span<const T> values, GridShape shape,
             const ApplyOptions& options) const {
    std::optional<ScratchPool::Loan<T>> input;
    if (pass.input) {
      const GridShape after = shape_after(*pass.input, shape);
      apply(*pass.input, input.emplace(pool_, points_in(after)).entries(), values, shape, {});
      values = input->entries();
      shape = after;
    }
    std::optional<ScratchPool::Loan<T>> solved;
    if (pass.whole) {
      const Star& first = pass.stars.front();
      if (pass.stars.size() == 1 && first.is_number() && first.diagonal * options.scale == 1.0 &&
          options.keep == 0.0) {
        return apply(*pass.whole, result, values, shape);
      }
      const GridShape after = shape_after(*pass.whole, shape);
      apply(*pass.whole, solved.emplace(pool_, points_in(after)).entries(), values, shape);
      values = solved->entries();
      shape = after;
    }
    sweep_stars<Real>(pass.stars,
                      {reinterpret_cast<Real*>(result.data()), shape_after(pass.stars[0], shape),
                       reinterpret_cast<const Real*>(values.data()), shape, complex ? 2U : 1U,
                       options.scale, options.keep, tuning_});
  }

  /// Compact and dense operators work in double.
  void apply(const WholeLines& whole, std::span<T> result, std::span<const T> values,
             const GridShape& shape) const {
    using Wide = std::conditional_t<complex, std::complex<double>, double>;
    const auto act = [&](std::span<Wide> to, std::span<const Wide> from) {
      std::visit([&](const auto& d) { d.apply(to, from, as_extents(shape), whole.axis); }, whole.d);
    };
    if constexpr (single_precision) {
      const ScratchPool::Loan<Wide> from(pool_, values.size());
      const ScratchPool::Loan<Wide> to(pool_, result.size());
      std::copy(values.begin(), values.end(), from.entries().begin());
      act(to.entries(), from.entries());
      std::ranges::transform(to.entries(), result.begin(),
                             [](Wide z) { return static_cast<T>(z); });
    } else {
      act(result, values);
    }
  }

  ScratchPool& pool_;
  const tuning::GridSweep& tuning_;
};

}  // namespace

template <class T>
void apply_formula(const Formula& formula, std::span<T> result, std::span<const T> values,
                   const GridShape& shape, const ApplyOptions& options,
                   const tuning::GridSweep& tuning) {
  using Evaluator = FormulaEvaluator<T>;
  require_entry_count("values", values.size(), shape);
  require_entry_count("result", result.size(), shape_after(formula, shape));
  require_numbers_suit(formula, options, Evaluator::single_precision, Evaluator::complex);
  if (result.empty()) return;

  std::optional<ScratchPool::Loan<T>> copy;
  const std::less<const T*> before;
  if (before(result.data(), values.data() + values.size()) &&
      before(values.data(), result.data() + result.size())) {
    std::ranges::copy(values, copy.emplace(formula.scratch, values.size()).entries().begin());
    values = copy->entries();
  }
  Evaluator(formula.scratch, tuning).apply(formula, result, values, shape, options);
}

template void apply_formula(const Formula&, std::span<double>, std::span<const double>,
                            const GridShape&, const ApplyOptions&, const tuning::GridSweep&);
template void apply_formula(const Formula&, std::span<float>, std::span<const float>,
                            const GridShape&, const ApplyOptions&, const tuning::GridSweep&);
template void apply_formula(const Formula&, std::span<std::complex<double>>,
                            std::span<const std::complex<double>>, const GridShape&,
                            const ApplyOptions&, const tuning::GridSweep&);
template void apply_formula(const Formula&, std::span<std::complex<float>>,
                            std::span<const std::complex<float>>, const GridShape&,
                            const ApplyOptions&, const tuning::GridSweep&);

}  // namespace fdw::detail
