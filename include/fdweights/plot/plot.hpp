// Figures, drawn by gnuplot. Text is shown as it stands (UTF-8): it is never markup or script.
#pragma once

#include <fdweights/export.h>

#include <optional>
#include <string>
#include <vector>

namespace fdw::plot {

struct Axis {
  std::string label = {};
  bool log = false;
  std::optional<double> low = std::nullopt;  ///< from the data if left out
  std::optional<double> high = std::nullopt;
  std::vector<double> ticks = {};  ///< chosen by gnuplot if left out
};

enum class Style { lines, points, lines_and_points };

/// Each series of a panel has its own colour, dash and marker. A point that cannot be drawn (not
/// finite, or not positive on a log axis) leaves a gap.
struct Series {
  std::string label = {};  ///< no entry in the legend if left out
  std::vector<double> x = {};
  std::vector<double> y = {};
  Style style = Style::lines;
};

struct Level {
  double value = 0;
  std::string label = {};
};

/// Level curves of a function with values[i + j * x.size()] at (x[i], y[j]).
struct Contours {
  std::vector<double> x = {};
  std::vector<double> y = {};
  std::vector<double> values = {};
  std::vector<Level> levels = {};
};

enum class Legend { below, top_left, top_right, bottom_left, bottom_right, none };

struct Panel {
  std::string title = {};
  Axis x = {};
  Axis y = {};
  std::vector<Series> series = {};  ///< drawn over the contours
  Contours contours = {};
  Legend legend = Legend::below;
  bool equal_scales = false;  ///< a unit has one length on both axes, as in the complex plane
};

struct Figure {
  std::string title = {};
  std::vector<Panel> panels = {};  ///< row by row
  int columns = 0;                 ///< 0 puts up to three panels in a row, and four in a square
  int panel_width = 520;           ///< in pixels, at 96 to the inch
  int panel_height = 420;
};

/// Whether gnuplot is on the PATH.
FDW_API bool available();

/// Throws what save() would throw for this path whatever the figure: call it before long work.
FDW_API void check(const std::string& path);

/// Writes SVG, PNG or PDF, as the extension says. The file appears whole or not at all.
FDW_API void save(const Figure& figure, const std::string& path);

}  // namespace fdw::plot
