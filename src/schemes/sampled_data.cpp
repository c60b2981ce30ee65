#include <algorithm>
#include <array>
#include <fdweights/schemes/sampled_data.hpp>
#include <fdweights/support/error.hpp>
#include <functional>
#include <utility>

#include "schemes/sampled_data/flawed_series.hpp"
#include "schemes/sampled_data/slide.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw {
namespace detail {
namespace {

bool share_storage(std::span<const double> a, std::span<const double> b) {
  return std::less()(a.data(), b.data() + b.size()) && std::less()(b.data(), a.data() + a.size());
}

}  // namespace

void differentiate_series(std::span<double> result, const SamplePositions& x,
                          std::span<const double> y, const SeriesLayout& layout, int order,
                          const DifferentiateOptions& options) {
  using namespace schemes;
  const ArithmeticScope scope;
  require_positions(x, layout.samples);
  if (result.size() != y.size() || y.size() != layout.inner * layout.samples * layout.outer) {
    fail(ErrorCode::shape_mismatch, "y has ", y.size(), " values and the result has ",
         result.size(), "; give both the same length");
  }
  const Window window = checked_window(layout.samples, order, options);
  if (y.empty()) return;

  const auto* const nodes = std::get_if<std::span<const double>>(&x);
  const bool in_place = share_storage(result, y) || (nodes && share_storage(result, *nodes));
  std::vector<double> apart(in_place ? y.size() : 0);
  const std::span<double> target = in_place ? apart : result;
  if (has_allowed_flaws(x, y, options)) {
    differentiate_flawed(target, x, y, layout, order, options);
  } else {
    const Positions positions(x, layout.samples);
    require_sliding_work(window, layout.samples, positions.even());
    slide_window(target, positions, y, layout, window, options.progress);
  }
  std::ranges::copy(apart, result.begin());
}

double seconds_in(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, double>, 5> units{
      {{"second", 1}, {"minute", 60}, {"hour", 3'600}, {"day", 86'400}, {"year", 31'556'952}}};
  for (const auto& [name, seconds] : units) {
    if (name == unit) return seconds;
  }
  fail(ErrorCode::invalid_argument, "unknown unit of time '", unit,
       "'; choose from second, minute, hour, day, year");
}

}  // namespace detail

void differentiate(std::span<double> result, std::span<const double> x, std::span<const double> y,
                   int order, const DifferentiateOptions& options) {
  detail::differentiate_series(result, x, y, {.samples = y.size()}, order, options);
}

}  // namespace fdw
