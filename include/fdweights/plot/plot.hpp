// Figures, drawn by gnuplot. Text is shown as it stands (UTF-8): it is never markup or script.
#pragma once

#include <fdweights/export.h>

#include <optional>
#include <string>
#include <vector>

namespace fdw::plot {

/// What the values along an axis are.
enum class Quantity {
  numbers,  ///< plain numbers
  dates,    ///< seconds since the start of 1970, shown as dates and times in UTC
  clock     ///< seconds since midnight, shown as hours, minutes and seconds
};

/// One axis of a panel.
struct Axis {
  std::string label = {};                     ///< written along it
  bool log = false;                           ///< whether its scale is logarithmic
  std::optional<double> low = std::nullopt;   ///< its lower end; from the data if left out
  std::optional<double> high = std::nullopt;  ///< its upper end; from the data if left out
  std::vector<double> ticks = {};             ///< chosen by gnuplot if left out
  Quantity quantity = Quantity::numbers;      ///< times need a scale that is not logarithmic
};

/// How a series is drawn.
enum class Style {
  lines,            ///< straight lines from each point to the next
  points,           ///< a marker at each point
  lines_and_points  ///< both
};

/// Each series of a panel has its own colour, dash and marker. A point that cannot be drawn (not
/// finite, or not positive on a log axis) leaves a gap.
struct Series {
  std::string label = {};               ///< no entry in the legend if left out
  std::vector<double> x = {};           ///< the points' positions along the x axis
  std::vector<double> y = {};           ///< one for each x
  Style style = Style::lines;           ///< lines, markers or both
  std::vector<std::string> texts = {};  ///< if given, one for each point, written beside it
};

/// One level curve.
struct Level {
  double value = 0;        ///< of the function along the curve
  std::string label = {};  ///< no entry in the legend if left out
};

/// Level curves of a function that is known on a grid of at least 2 x 2 points.
struct Contours {
  std::vector<double> x = {};       ///< the grid's positions along the x axis
  std::vector<double> y = {};       ///< and along the y axis
  std::vector<double> values = {};  ///< values[i + j * x.size()] is at (x[i], y[j])
  std::vector<Level> levels = {};   ///< without any, nothing is drawn
};

/// Where a panel's legend goes.
enum class Legend {
  below,         ///< under the panel
  top_left,      ///< inside its upper left corner
  top_right,     ///< inside its upper right corner
  bottom_left,   ///< inside its lower left corner
  bottom_right,  ///< inside its lower right corner
  none           ///< nowhere
};

/// One pair of axes, and what is drawn on them.
struct Panel {
  std::string title = {};           ///< written above it
  Axis x = {};                      ///< the horizontal axis
  Axis y = {};                      ///< the vertical axis
  std::vector<Series> series = {};  ///< drawn over the contours
  Contours contours = {};           ///< none by default
  Legend legend = Legend::below;    ///< where the labels of the series and levels go
  bool equal_scales = false;        ///< a unit has one length on both axes, as in the complex plane
};

/// A grid of panels, which is saved as one picture.
struct Figure {
  std::string title = {};          ///< written above all the panels
  std::vector<Panel> panels = {};  ///< from 1 to 100, row by row
  int columns = 0;                 ///< 0 puts up to three panels in a row, and four in a square
  int panel_width = 520;           ///< from 100 to 4000 pixels, at 96 to the inch
  int panel_height = 420;          ///< likewise
};

/// Whether gnuplot is on the PATH.
FDW_API bool available();

/// Throws what save() would throw for this path whatever the figure: call it before long work.
FDW_API void check(const std::string& path);

/// Writes SVG, PNG or PDF, as the extension says. The file appears whole or not at all.
/// Throws Error for another extension, lists of unequal length, and gnuplot missing or failing.
FDW_API void save(const Figure& figure, const std::string& path);

}  // namespace fdw::plot
