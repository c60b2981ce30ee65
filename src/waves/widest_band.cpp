// The widest band within a tolerance (Holberg, "Computational aspects of the choice of operator and
// sampling interval for numerical differentiation in large-scale simulation of wave phenomena").
//
// Remez's exchange makes the speed's error ripple evenly on a band, and Newton's method moves the
// band's edge until the ripples are as high as the tolerance. If they are still lower when the band
// holds every wave, it stops there.
//
// The stencil turns k^m into S(k). With u = S / k^m and v = S' / (m k^(m-1)), both linear in the
// weights, the phase speed is u^(1/m) and the group speed is v u^(1/m - 1).
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fdweights/methods/compact.hpp>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "schemes/settle.hpp"
#include "waves/design.hpp"

namespace fdw::detail {
namespace {

/// u and v at one wavenumber, or one unknown's part in them.
struct WaveResponse {
  Mpfr u;
  Mpfr v;
};

/// A wavenumber at which the error peaks, or the band's edge.
struct Ripple {
  double k;
  WaveResponse response;  ///< the latest, about which a speed is linearised
};

class RippleExchange {
 public:
  explicit RippleExchange(const Design& design) : design_(design) {
    // The ripples fall as tan(band / 4)^(2 n), and lie much like the peaks of a Chebyshev
    // polynomial in sin(k / 2).
    const std::size_t free = design.unknowns() - design.constraints();
    const auto degree = static_cast<double>(design.width() - design.width() % 2);
    const double band = 4 * std::atan(std::pow(tolerance() / degree, 1 / degree));
    for (std::size_t i = 0; i <= free; ++i) {
      const double peak = std::cos(std::numbers::pi * static_cast<double>(free - i) / degree);
      ripples_.push_back({2 * std::asin(peak * std::sin(band / 2)), {1, 1}});
    }
    if (pinned()) ripples_.front().k = longest_wave;
  }

  /// Goes on from where the last call left off.
  std::vector<Mpfr> converge(Precision precision) {
    precision_ = precision;
    for (int step = 0; step < 200; ++step) {
      level_ripples();
      double moved = 0;
      for (std::size_t i = 0; i < ripples_.size(); ++i) moved = std::max(moved, climb(i));
      if (moved > 0.05) continue;
      const double band = next_band();
      if (moved < 0x1p-32 && std::abs(band - edge()) <= 0x1p-50 * band && is_level()) {
        return weights_;
      }
      stretch_to(band);
    }
    fail_to_converge(design_);
  }

 private:
  /// Stands for k = 0, where u and v are 0 / 0.
  static constexpr double longest_wave = 0x1p-80;

  [[nodiscard]] double tolerance() const { return *design_.options().tolerance; }
  [[nodiscard]] double edge() const { return ripples_.back().k; }
  [[nodiscard]] bool by_group() const { return design_.options().speed == Speed::group; }
  /// With no formal accuracy, the first ripple stays at k = 0.
  [[nodiscard]] bool pinned() const { return design_.options().accuracy == 0; }
  [[nodiscard]] int sign(std::size_t i) const { return (ripples_.size() - i) % 2 == 0 ? 1 : -1; }

  /// Each unknown's part in the response, from the half angles, which do not cancel at small k.
  [[nodiscard]] std::vector<WaveResponse> parts(double wavenumber) const {
    const Mpfr k(wavenumber, precision_);
    const Mpfr turn_sine = sin(k / 2);
    const Mpfr turn_cosine = cos(k / 2);
    Mpfr x = design_.offset(0, precision_);
    Mpfr s = sin(k * x / 2);
    Mpfr c = cos(k * x / 2);
    std::vector<WaveResponse> all;
    all.reserve(design_.unknowns());
    for (std::size_t j = 0; j < design_.unknowns(); ++j, x += 1) {
      const Mpfr ratio = ldexp(s, 1) / k;
      if (design_.order() == 1) {
        all.push_back({ldexp(ratio * c, 1), ldexp(x * (c * c - s * s), 1)});
      } else {
        all.push_back({ratio * ratio, x * ratio * c});
      }
      Mpfr next_sine = s * turn_cosine + c * turn_sine;
      c = c * turn_cosine - s * turn_sine;
      s = std::move(next_sine);
    }
    return all;
  }

  [[nodiscard]] WaveResponse response(double k) const {
    const std::vector<WaveResponse> all = parts(k);
    WaveResponse sum;
    for (std::size_t j = 0; j < all.size(); ++j) {
      sum.u += all[j].u * weights_[j];
      sum.v += all[j].v * weights_[j];
    }
    return sum;
  }

  [[nodiscard]] Mpfr speed(const WaveResponse& r) const {
    if (design_.order() == 1) return by_group() ? r.v : r.u;
    return by_group() ? r.v / sqrt(r.u) : sqrt(r.u);
  }

  /// The speed's derivatives by u and by v.
  [[nodiscard]] WaveResponse gradient(const WaveResponse& r) const {
    if (design_.order() == 1) return by_group() ? WaveResponse{0, 1} : WaveResponse{1, 0};
    const Mpfr by_u = speed(r) / r.u / 2;
    return by_group() ? WaveResponse{-by_u, 1 / sqrt(r.u)} : WaveResponse{by_u, 0};
  }

  /// Finds the weights whose error at the ripples has one height and alternating signs.
  void level_ripples() {
    const std::size_t n = design_.unknowns();
    const Mpfr zero(0, precision_);
    Matrix<Mpfr> system(n + 1, n + 3);
    std::fill_n(&system(0, 0), (n + 1) * (n + 3), zero);
    design_.constrain(system, n + 1, precision_);
    for (std::size_t i = 0; i < ripples_.size(); ++i) {
      const std::size_t row = design_.constraints() + i;
      const WaveResponse& r = ripples_[i].response;
      const WaveResponse slope = gradient(r);
      const std::vector<WaveResponse> all = parts(ripples_[i].k);
      for (std::size_t j = 0; j < n; ++j) system(row, j) = slope.u * all[j].u + slope.v * all[j].v;
      system(row, n) -= sign(i);
      system(row, n + 1) += 1 - speed(r) + slope.u * r.u + slope.v * r.v;
    }
    system(n, n + 2) += 1;
    if (!(eliminate(system.view()) > 0)) fail_to_converge(design_);
    weights_.assign(&system(0, n + 1), &system(0, n + 1) + n);
    height_ = system(n, n + 1);
    height_by_edge_error_ = -system(n, n + 2);
  }

  /// One step of Newton's method towards the peak. Returns the move, as a share of its room.
  double climb(std::size_t i) {
    Ripple& ripple = ripples_[i];
    ripple.response = response(ripple.k);
    if (i + 1 == ripples_.size() || (i == 0 && pinned())) return 0;
    const double below = ripple.k - (i == 0 ? 0 : ripples_[i - 1].k);
    const double above = ripples_[i + 1].k - ripple.k;
    const double room = std::min(below, above);
    const double probe = std::ldexp(1, std::ilogb(room) - 20);
    const Mpfr here = speed(ripple.response);
    const auto rise = [&](const WaveResponse& r) { return (speed(r) - here) * sign(i) / height_; };
    const Mpfr left = rise(response(ripple.k - probe));
    const Mpfr right = rise(response(ripple.k + probe));
    const double slope = to_double(right - left) / 2;
    const double bend = std::min(to_double(right + left), -0x1p-80);
    double move = std::clamp(-probe * slope / bend, -0.45 * below, 0.45 * above);
    for (; std::abs(move) > probe; move /= 2) {
      if (rise(response(ripple.k + move)) > 0) break;
    }
    ripple.k += move;
    ripple.response = response(ripple.k);
    return std::abs(move) / room;
  }

  /// Whether the error at every ripple is the height, as the linearised equations assumed.
  [[nodiscard]] bool is_level() const {
    for (std::size_t i = 0; i < ripples_.size(); ++i) {
      const Mpfr excess = (speed(ripples_[i].response) - 1) * sign(i) / height_ - 1;
      if (!(std::abs(to_double(excess)) < 0x1p-56)) return false;
    }
    return true;
  }

  /// Newton's step for log(height) in log(tan(band / 4)), of which it is nearly a linear function.
  [[nodiscard]] double next_band() const {
    constexpr double pi = std::numbers::pi;
    const double band = edge();
    const double probe = std::ldexp(1, std::ilogb(band) - 36);
    const Mpfr fall = speed(ripples_.back().response) - speed(response(band - probe));
    const double rate = to_double(fall * height_by_edge_error_ / height_) / probe;
    const double miss = to_double(log(abs(height_) / Mpfr(tolerance(), precision_)));
    if (!(rate > 0) || !std::isfinite(miss)) fail_to_converge(design_);
    if (band == pi && miss <= 0) return pi;
    if (std::abs(miss) < 1e-6) return std::min(band - miss / rate, pi);

    const double now = std::log(std::tan(band / 4));
    const double next = now - std::clamp(miss / (rate * 2 * std::sin(band / 2)), -1.0, 1.0);
    // Any other stencil gives the shortest wave no speed at all, so its band must stop short of it.
    const bool carries_all = !by_group() && (design_.width() + design_.order()) % 2 == 1;
    if (carries_all && next >= 0 && now > -0.05) return pi;
    return 4 * std::atan(std::exp(carries_all && now > -0.05 ? next : std::min(next, now / 2)));
  }

  void stretch_to(double band) {
    const double factor = std::sin(band / 2) / std::sin(edge() / 2);
    for (Ripple& ripple : ripples_) ripple.k = 2 * std::asin(factor * std::sin(ripple.k / 2));
    ripples_.back().k = band;
  }

  const Design& design_;
  Precision precision_ = Mpfr().precision();
  std::vector<Ripple> ripples_;
  std::vector<Mpfr> weights_;
  Mpfr height_;
  Mpfr height_by_edge_error_;  ///< its derivative by the speed at the edge
};

}  // namespace

std::vector<Mpfr> widest_band(const Design& design, Precision target) {
  RippleExchange exchange(design);
  const long lost_bits = -2L * std::ilogb(*design.options().tolerance);
  std::optional<std::vector<Mpfr>> found = schemes::settle(
      [&](Precision precision) { return exchange.converge(precision); }, target, lost_bits);
  if (!found) fail_to_converge(design);
  return std::move(*found);
}

}  // namespace fdw::detail
