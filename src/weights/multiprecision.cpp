// The generic methods, compiled once for Mpfr and Rational.
#include <algorithm>
#include <fdweights/detail/weights/dispatch.hpp>
#include <vector>

#include "support/mpfr_scope.hpp"

namespace fdw::detail {
namespace {

Precision highest_precision(std::span<const Mpfr> values) {
  Precision highest = Mpfr().precision();
  for (const Mpfr& value : values) highest = std::max(highest, value.precision());
  return highest;
}

std::vector<Mpfr> raised_to(Precision precision, std::span<const Mpfr> values) {
  std::vector<Mpfr> raised;
  raised.reserve(values.size());
  for (const Mpfr& value : values) {
    raised.emplace_back(value, std::max(precision, value.precision()));
  }
  return raised;
}

/// Works at the nodes' highest precision throughout, even if some nodes or points are plain ints.
class MpfrEvaluator final : public Evaluator<Mpfr> {
 public:
  MpfrEvaluator(std::span<const Mpfr> nodes, Method method)
      : precision_(highest_precision(nodes)),
        generic_(raised_to(precision_, nodes), method, std::pmr::new_delete_resource()) {}

  void evaluate(const Request<Mpfr>& request, Memory memory) const override {
    const MpfrScope scope;
    const std::vector<Mpfr> points = raised_to(precision_, request.points);
    generic_.evaluate({points, request.lowest, request.results, request.zero_row_sums}, memory);
  }

 private:
  Precision precision_;
  GenericEvaluator<Mpfr> generic_;
};

}  // namespace

SharedEvaluator<Mpfr> make_evaluator(std::span<const Mpfr> nodes, const PlanOptions& options) {
  require_options(options, false);
  const MpfrScope scope;
  return std::make_shared<MpfrEvaluator>(nodes, options.method);
}

SharedEvaluator<Rational> make_evaluator(std::span<const Rational> nodes,
                                         const PlanOptions& options) {
  return make_evaluator<Rational>(nodes, options);
}

}  // namespace fdw::detail
