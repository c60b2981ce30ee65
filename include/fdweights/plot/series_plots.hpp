// Panels for the analyses of <fdweights/series.hpp>, to adjust and pass to plot::save.
#pragma once

#include <fdweights/export.h>

#include <fdweights/plot/plot.hpp>
#include <fdweights/series/bounds.hpp>
#include <fdweights/series/roots.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace fdw::plot {

/// values[k] / magnitude[k] against k, without the coefficients that are zero.
FDW_API Series relative_curve(const std::string& label, std::span<const Mpfr> values,
                              std::span<const Mpfr> magnitude, Style style = Style::lines);

/// Relative errors against the power of x, on a logarithmic axis.
FDW_API Panel error_panel(std::vector<Series> curves);
/// The errors of invert, beside their bounds.
FDW_API Panel error_panel(const InversionBounds& bounds);
/// The errors of deflate, beside their bound.
FDW_API Panel error_panel(const DeflationBounds& bounds);

/// A rectangle of the complex plane.
struct Window {
  double left;    ///< the least real part
  double right;   ///< the greatest
  double bottom;  ///< the least imaginary part
  double top;     ///< the greatest
};

/// What pseudozero_panel draws.
struct PseudozeroOptions {
  /// Relative changes in the coefficients, between 0 and 1; powers of ten that show, if left out.
  std::vector<double> levels = {};  ///< powers of ten that show, if left out
  /// The part of the plane to draw; around the roots, if left out.
  std::optional<Window> window = std::nullopt;  ///< around the roots, if left out
};

/// The roots, inside the boundaries of their polynomial's pseudozero sets.
FDW_API Panel pseudozero_panel(std::span<const Root> roots, const PseudozeroOptions& options = {});

}  // namespace fdw::plot
