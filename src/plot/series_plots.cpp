#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fdweights/plot/series_plots.hpp>

namespace fdw::plot {
namespace {

constexpr std::size_t level_grid_side = 181;  // odd, so that the real axis is on it
constexpr std::size_t most_levels = 20;

/// Centred on the roots, at most twice as wide as it is high, and never higher than wide.
Window window_around(const Series& roots) {
  const auto [left, right] = std::minmax_element(roots.x.begin(), roots.x.end());
  const auto [bottom, top] = std::minmax_element(roots.y.begin(), roots.y.end());
  const double x = *left / 2 + *right / 2, y = *bottom / 2 + *top / 2;
  // Roots in a tight cluster have pseudozero sets far wider than the cluster.
  double half_width = 0.7 * std::max({*right - *left, *top - *bottom, std::hypot(x, y) / 10});
  if (half_width == 0) half_width = 1;
  const double half_height = std::max(0.7 * (*top - *bottom), half_width / 2);
  return {x - half_width, x + half_width, y - half_height, y + half_height};
}

std::vector<double> grid_between(double low, double high) {
  if (!(low < high) || !std::isfinite(high - low)) {
    detail::fail(ErrorCode::invalid_argument, "the plot's window runs from ", low, " to ", high,
                 "; give finite ends, the lower first");
  }
  std::vector<double> points(level_grid_side);
  for (std::size_t k = 0; k < points.size(); ++k) {
    points[k] = std::lerp(low, high, static_cast<double>(k) / (level_grid_side - 1));
  }
  return points;
}

/// Up to five powers of ten, between a set that the grid can just draw and one that fills most of
/// the window. Where no two fit, 2 and 5 times a power serve as well.
std::vector<double> visible_levels(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const double low = std::log10(std::max(values[values.size() / 300], 1e-300));
  const double high = std::log10(std::max(values[values.size() * 3 / 4], 1e-300));
  const bool narrow = high - low < 2;
  const int step = std::max(1, static_cast<int>(std::ceil((high - low) / 5)));
  std::vector<double> levels;
  for (int power = static_cast<int>(std::floor(low)); power <= high; power += step) {
    for (const double digit : {1.0, 2.0, 5.0}) {
      const double level = digit * std::pow(10.0, power);
      if ((narrow || digit == 1) && level < 1 && std::log10(level) >= low &&
          std::log10(level) <= high) {
        levels.push_back(level);
      }
    }
  }
  return levels;
}

std::string level_label(double level) {
  std::array<char, 32> text{};
  const auto end =
      std::to_chars(text.data(), text.data() + text.size(), level, std::chars_format::general, 3);
  return "ε = " + std::string(text.data(), end.ptr);
}

void require_levels(const std::vector<double>& levels) {
  if (levels.size() > most_levels) {
    detail::fail(ErrorCode::limit_exceeded, "there are ", levels.size(), " levels; give at most ",
                 most_levels);
  }
  for (const double level : levels) {
    if (const bool is_fraction = level > 0 && level < 1; !is_fraction) {
      detail::fail(ErrorCode::invalid_argument, "a level is ", level,
                   "; give relative changes between 0 and 1, such as 1e-8");
    }
  }
}

}  // namespace

Series relative_curve(const std::string& label, std::span<const Mpfr> values,
                      std::span<const Mpfr> magnitude, Style style) {
  if (values.size() != magnitude.size()) {
    detail::fail(ErrorCode::shape_mismatch, "there are ", values.size(), " values and ",
                 magnitude.size(), " magnitudes; give as many of each");
  }
  Series curve{.label = label, .style = style};
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (magnitude[k] == 0) continue;
    curve.x.push_back(static_cast<double>(k));
    curve.y.push_back(to_double(values[k] / magnitude[k]));
  }
  return curve;
}

Panel error_panel(std::vector<Series> curves) {
  return {.x = {.label = "power of x"},
          .y = {.label = "relative error", .log = true},
          .series = std::move(curves)};
}

Panel error_panel(const InversionBounds& bounds) {
  return error_panel({relative_curve("error", bounds.error, bounds.magnitude, Style::points),
                      relative_curve("rounding bound", bounds.rounding, bounds.magnitude),
                      relative_curve("condition bound", bounds.condition, bounds.magnitude)});
}

Panel error_panel(const DeflationBounds& bounds) {
  return error_panel({relative_curve("error", bounds.error, bounds.magnitude, Style::points),
                      relative_curve("bound", bounds.rounding, bounds.magnitude)});
}

Panel pseudozero_panel(std::span<const Root> roots, const PseudozeroOptions& options) {
  detail::require_root_degree(roots.size());
  require_levels(options.levels);
  Series marks{.label = "roots", .style = Style::points};
  std::vector<ComplexMpfr> values;
  for (const Root& root : roots) {
    marks.x.push_back(to_double(root.value.real()));
    marks.y.push_back(to_double(root.value.imag()));
    values.push_back(root.value);
  }
  const Window window = options.window ? *options.window : window_around(marks);
  Contours contours{.x = grid_between(window.left, window.right),
                    .y = grid_between(window.bottom, window.top)};
  const Matrix<double> levels =
      detail::level_grid(polynomial_from_roots(values), contours.x, contours.y);
  // Beside a simple root the level is linear, so it interpolates better than its logarithm would.
  contours.values.assign(&levels(0, 0), &levels(0, 0) + levels.rows() * levels.columns());
  for (const double level :
       options.levels.empty() ? visible_levels(contours.values) : options.levels) {
    contours.levels.push_back({level, level_label(level)});
  }
  return {.x = {.label = "real part", .low = window.left, .high = window.right},
          .y = {.label = "imaginary part", .low = window.bottom, .high = window.top},
          .series = {marks},
          .contours = std::move(contours),
          .equal_scales = true};
}

}  // namespace fdw::plot
