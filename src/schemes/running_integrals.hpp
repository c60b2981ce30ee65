// The integrals of all the cardinal functions of a polynomial interpolant, a piece at a time:
//
//   l_j(x) = [w(x) / w(x_j)] prod_(k != j) (x - x_k) / p_j,   log w(x) = -x (linear + quadratic x).
//
// Each piece gets a Gauss rule. Between neighbouring nodes a dozen points or so reach the precision
// of a double, however many nodes there are, so a whole antiderivative matrix takes quadratic time.
#pragma once

#include <algorithm>
#include <cmath>
#include <fdweights/detail/numbers/wide.hpp>
#include <map>
#include <vector>

#include "grids/gauss_rule.hpp"
#include "schemes/accurate_rows.hpp"
#include "schemes/integrals.hpp"
#include "support/parallel.hpp"

namespace fdw::detail::schemes {

/// W is long double or Mpfr.
template <Real W>
class RunningIntegrals {
 public:
  /// Pieces are laid out in Mpfr at `precision`, and their rules are good to `bits`.
  RunningIntegrals(const Integrals& integrals, Precision precision, long bits)
      : integrals_(integrals), precision_(precision), bits_(bits) {
    const Mpfr scale(integrals.scale, precision);
    if (integrals.interpolant == Interpolant::laguerre) linear_ = scale / 2;
    if (integrals.interpolant == Interpolant::hermite) quadratic_ = scale * scale / 2;
    x_.reserve(integrals.nodes.size());
    for (const Mpfr& node : integrals.nodes) x_.push_back(working(node));
    restart();
  }

  [[nodiscard]] std::span<const W> sums() const { return sums_; }
  /// The sums of the terms' magnitudes, to which the rounding errors are proportional.
  [[nodiscard]] std::span<const W> sizes() const { return sizes_; }

  void restart() {
    sums_.assign(x_.size(), W(0));
    sizes_.assign(x_.size(), W(0));
  }

  /// The points of the rule from a to b. With t from -1 to 1 there, a far node's factor is
  /// 1 + r t, and |1 + z| <= exp(Re z + |z|^2 / 2) bounds their product. Near ones count in full.
  [[nodiscard]] double points_between(const Mpfr& a, const Mpfr& b) const {
    if (a == b) return 0;
    const Mpfr half = (Mpfr(b, precision_) - a) / 2;
    double slope = -to_double(half * (linear_ + 2 * quadratic_ * (a + half)));
    double curvature = to_double(2 * quadratic_ * half * half);
    double near = 0;
    const W start = working(a);
    const W radius = working(half);
    for (const W& node : x_) {
      const auto r = static_cast<double>(radius / (start - node + radius));
      if (std::abs(r) <= 0.5) {
        slope += r;
        curvature += r * r;
      } else {
        ++near;
      }
    }
    // Each cardinal function lacks one factor, which changes the slope by at most 1/2.
    double degree = near + degree_to_match(std::abs(slope) + 0.5, curvature, bits_);
    if (linear_ == 0 && quadratic_ == 0) degree = std::min(degree, std::ssize(x_) - 1.0);
    return std::floor(degree / 2) + 1;
  }

  /// Adds the integrals from a to b.
  void add(const Mpfr& a, const Mpfr& b) {
    if (a == b) return;
    if (products_.empty()) form_products();
    const std::vector<Sample> samples = samples_between(a, b);
    // Only ratios to the largest sample need to be in the range of W.
    Ranged largest(0);
    for (const Sample& sample : samples) largest = std::max(largest, abs(sample.product));
    std::vector<W> shares;
    shares.reserve(samples.size());
    for (const Sample& sample : samples) shares.push_back(narrowed(sample.product / largest));

    in_parallel(x_.size(), samples.size(), [&](std::size_t j) {
      W sum(0);
      W size(0);
      for (std::size_t s = 0; s < samples.size(); ++s) {
        const Sample& at = samples[s];
        W term = shares[s];
        if (at.node != j) term *= at.offset / (x_[at.node] - x_[j] + at.offset);
        sum += term;
        size += magnitude(term);
      }
      const W factor = narrowed(largest / products_[j]);
      sums_[j] += sum * factor;
      sizes_[j] += size * magnitude(factor);
    });
  }

 private:
  using Ranged = RangeSafe<W>;

  /// A point as an offset from its nearest node, so that its distance from any node is accurate.
  struct Sample {
    std::size_t node;
    W offset;
    Ranged product;  ///< the rule's weight, w, and the factors of all the other nodes
  };

  /// Calls body(k) for each k below `count`, where a call sums about `terms` terms.
  template <std::invocable<std::size_t> Body>
  static void in_parallel(std::size_t count, std::size_t terms, const Body& body) {
    const std::size_t run = 1 + 4'000 / terms;
    parallel_for((count + run - 1) / run, count >= 4 * run, [&](std::size_t first) {
      for (std::size_t k = first * run; k < std::min((first + 1) * run, count); ++k) body(k);
    });
  }

  [[nodiscard]] W working(const Mpfr& x) const {
    if constexpr (std::same_as<W, Mpfr>) {
      return {x, precision_};
    } else {
      return mpfr_get_ld(x.get(), MPFR_RNDN);
    }
  }
  static const Mpfr& narrowed(const Mpfr& x) { return x; }
  static long double narrowed(const Wide<long double>& x) { return x.narrow(); }

  [[nodiscard]] Mpfr weight_at(const Mpfr& x) const {
    const Mpfr logarithm = -Mpfr(x, precision_) * (linear_ + quadratic_ * x);
    if (abs(logarithm) > 100'000'000) {
      fail(ErrorCode::out_of_range, "the weight is exp(", describe(logarithm), ") at ", describe(x),
           "; lower the scale");
    }
    return exp(logarithm);
  }

  /// factor * prod_(k != node) (x_node + offset - x_k)
  [[nodiscard]] Ranged product_at(std::size_t node, const W& offset, const Mpfr& factor) const {
    constexpr std::size_t in_range = 8;  // differences of doubles that long double can multiply
    Ranged product = converted<Ranged>({&factor, 1}, precision_)[0];
    for (std::size_t first = 0; first < x_.size(); first += in_range) {
      W part(1);
      for (std::size_t k = first; k < std::min(first + in_range, x_.size()); ++k) {
        if (k != node) part *= x_[node] - x_[k] + offset;
      }
      product = std::move(product) * Ranged(part);
    }
    return product;
  }

  void form_products() {
    products_.resize(x_.size());
    in_parallel(x_.size(), x_.size(), [&](std::size_t j) {
      products_[j] = product_at(j, W(0), weight_at(integrals_.nodes[j]));
    });
  }

  [[nodiscard]] std::size_t nearest_node(const Mpfr& x) const {
    const std::vector<Mpfr>& nodes = integrals_.nodes;
    const std::vector<std::size_t>& index = integrals_.ascending;
    const auto above = std::partition_point(index.begin(), index.end() - 1,
                                            [&](std::size_t j) { return nodes[j] < x; });
    const bool below = above != index.begin() && x - nodes[above[-1]] < nodes[*above] - x;
    return below ? above[-1] : *above;
  }

  std::vector<Sample> samples_between(const Mpfr& a, const Mpfr& b) {
    const auto count = static_cast<std::size_t>(points_between(a, b));
    GaussRule& rule = rules_[count];
    if (rule.nodes.empty()) rule = gauss_rule(Grid::legendre, count, precision_);
    const Mpfr start(a, precision_);
    const Mpfr half = (b - start) / 2;
    std::vector<Sample> samples(count);
    in_parallel(count, x_.size(), [&](std::size_t s) {
      const Mpfr step = (rule.nodes[s] + 1) * half;
      const Mpfr x = start + step;
      const std::size_t node = nearest_node(x);
      const W offset = working(start - integrals_.nodes[node] + step);
      samples[s] = {node, offset, product_at(node, offset, rule.weights[s] * half * weight_at(x))};
    });
    return samples;
  }

  const Integrals& integrals_;
  Precision precision_;
  long bits_;
  Mpfr linear_ = 0;
  Mpfr quadratic_ = 0;
  std::vector<W> x_;
  std::vector<Ranged> products_;  ///< w(x_j) p_j
  std::map<std::size_t, GaussRule> rules_;
  std::vector<W> sums_;
  std::vector<W> sizes_;
};

}  // namespace fdw::detail::schemes
