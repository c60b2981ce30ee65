#include "plot/gnuplot.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <limits>

#include "support/text.hpp"

namespace fdw::io {
namespace {

using detail::fail;
using namespace plot;

// Okabe and Ito's colours, which stay apart under colour blindness.
constexpr std::array series_colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                    "#e69f00", "#000000", "#56b4e9"};
constexpr std::array series_dashes{"solid",      "(8,4)",  "(3,6)",
                                   "(10,3,2,3)", "(16,5)", "(8,3,2,3,2,3)"};
constexpr std::array series_markers{7, 4, 8, 12, 2, 10, 1, 6};
constexpr int most_panels = 100;
constexpr int most_pixels = 4000;

/// A string constant with every byte in octal, so that none can end it or start a command.
std::string octal_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : printable(text)) {
    result += '\\';
    for (const int shift : {6, 3, 0}) {
      result += static_cast<char>('0' + (static_cast<unsigned char>(c) >> shift & 7));
    }
  }
  return result + '"';
}

bool can_draw(double value, const Axis& axis) {
  return std::isfinite(value) && (!axis.log || value > 0);
}

/// The least and the greatest of the values that are drawn along an axis.
struct Extent {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

/// The fields that tell the ticks apart, on an axis that is so many seconds long.
std::string time_format(Quantity quantity, double length) {
  constexpr double day = 86'400;
  const std::string seconds = length < 0.1   ? ":%.4S"
                              : length < 10  ? ":%.2S"
                              : length < 600 ? ":%S"
                                             : "";
  // A stopwatch's hours run past 24.
  if (quantity == Quantity::clock) return "%tH:%M" + seconds;
  if (length < 8 * day) return "%H:%M" + seconds + "\\n%d %b";
  return length < 365 * day ? "%d %b\\n%Y" : length < 12 * 365 * day ? "%b\\n%Y" : "%Y";
}

class Script {
 public:
  Script(const Figure& figure, std::string_view extension) {
    const int count = static_cast<int>(figure.panels.size());
    const int columns = figure.columns > 0 ? std::min(figure.columns, count)
                        : count == 4       ? 2
                                           : std::min(count, 3);
    const int rows = (count + columns - 1) / columns;
    line("set encoding utf8");
    terminal(extension, columns * figure.panel_width, rows * figure.panel_height);
    // Contours are traced first, since a log scale would change what gnuplot traces.
    for (std::size_t p = 0; p < figure.panels.size(); ++p) trace(figure.panels[p].contours, p);
    line("set multiplot layout ", rows, ",", columns,
         figure.title.empty() ? "" : " title " + octal_string(figure.title) + " noenhanced");
    for (std::size_t p = 0; p < figure.panels.size(); ++p) draw(figure.panels[p], p);
    line("unset multiplot");
  }

  std::string text() && { return std::move(text_); }

 private:
  template <class... Parts>
  void line(const Parts&... parts) {
    ((text_ += detail::as_text(parts)), ...);
    text_ += '\n';
  }

  void terminal(std::string_view extension, int width, int height) {
    if (extension == "pdf") {
      line("set terminal pdfcairo font 'sans,12' size ", width / 96.0, ",", height / 96.0);
    } else {
      line("set terminal ",
           extension == "svg" ? "svg font 'sans-serif,13'" : "pngcairo font 'sans,10'",
           " background 'white' size ", width, ",", height);
    }
  }

  static std::string level_block(std::size_t panel, std::size_t level) {
    return "$level" + std::to_string(panel) + "_" + std::to_string(level);
  }

  void trace(const Contours& contours, std::size_t panel) {
    if (contours.levels.empty()) return;
    const std::size_t nx = contours.x.size(), ny = contours.y.size();
    if (nx < 2 || ny < 2 || contours.values.size() != nx * ny) {
      fail(ErrorCode::shape_mismatch, "the contours of panel ", panel, " have ",
           contours.values.size(), " values on a grid of ", nx, " x ", ny,
           "; give one for each point of a grid of at least 2 x 2");
    }
    // An infinity, such as the logarithm at a root, becomes a value beyond all the others.
    Extent finite;
    for (const Level& level : contours.levels) finite.include(level.value);
    for (const double value : contours.values) {
      if (std::isfinite(value)) finite.include(value);
    }
    line("$grid << END");
    for (std::size_t j = 0; j < ny; ++j) {
      for (std::size_t i = 0; i < nx; ++i) {
        line(contours.x[i], " ", contours.y[j], " ",
             std::clamp(contours.values[i + j * nx], finite.low - 1, finite.high + 1));
      }
      line();
    }
    line("END\nset contour base; unset surface; set format '%.17g'");
    for (std::size_t k = 0; k < contours.levels.size(); ++k) {
      line("set cntrparam levels discrete ", contours.levels[k].value);
      line("set table ", level_block(panel, k), "; splot $grid with lines; unset table");
    }
    line("unset contour");
  }

  void axis(std::string_view name, const Axis& axis, Extent data, bool fit_exactly) {
    for (const auto& end : {axis.low, axis.high}) {
      if (end && !can_draw(*end, axis)) {
        fail(ErrorCode::invalid_argument, "the ", name, " axis cannot end at ", *end,
             "; give a finite end, and a positive one on a log axis");
      }
    }
    if (axis.log && axis.quantity != Quantity::numbers) {
      fail(ErrorCode::invalid_argument, "the ", name,
           " axis shows times, so it cannot be logarithmic");
    }
    const bool empty = data.low > data.high;
    if (empty) data = {1, 10};
    // Left to itself, a log axis runs on to the next power of ten, far past the caller's ticks.
    if (axis.log && !axis.ticks.empty() && !fit_exactly) {
      data = {data.low / 1.1, data.high * 1.1};
      fit_exactly = true;
    }
    const auto end = [&](const std::optional<double>& given, double found) {
      return given || empty || fit_exactly ? detail::shortest_text(given.value_or(found)) : "*";
    };
    line(axis.log ? "set" : "unset", " logscale ", name);
    line("set ", name, "label ", octal_string(axis.label), " noenhanced");
    line("set ", name, "range [", end(axis.low, data.low), ":", end(axis.high, data.high), "]");
    std::string ticks;
    for (const double tick : axis.ticks) {
      ticks.append(ticks.empty() ? "(" : ",").append(detail::shortest_text(tick));
    }
    line("unset ", name, "tics; set ", name, "tics nomirror ",
         ticks.empty() ? "autofreq" : ticks + ")");
    line("unset m", name, "tics");
    if (axis.quantity == Quantity::numbers) {
      line("set format ", name, axis.log && axis.ticks.empty() ? " '10^{%T}'" : " '%g'",
           " numeric");
    } else {
      const double length = axis.high.value_or(data.high) - axis.low.value_or(data.low);
      line("set format ", name, " \"", time_format(axis.quantity, length), "\" timedate");
    }
  }

  void legend(Legend place) {
    constexpr std::array places{"below height 0.7",
                                "inside vertical top left opaque",
                                "inside vertical top right opaque",
                                "inside vertical bottom left opaque",
                                "inside vertical bottom right opaque",
                                "off"};
    line("set key default; set key Left reverse noenhanced samplen 3 ",
         places.at(static_cast<std::size_t>(place)));
  }

  static std::string look(std::size_t index, Style style, const std::string& label) {
    std::string text = style == Style::lines    ? " with lines"
                       : style == Style::points ? " with points"
                                                : " with linespoints";
    text.append(" lc rgb '").append(series_colours[index % series_colours.size()]).append("'");
    if (style != Style::points) {
      text.append(" lw 1.6 dt ").append(series_dashes[index % series_dashes.size()]);
    }
    if (style != Style::lines) {
      text.append(" ps 0.7 pt ")
          .append(std::to_string(series_markers[index % series_markers.size()]));
    }
    return text + (label.empty() ? " notitle" : " title " + octal_string(label));
  }

  void write_texts(const Series& series, const Panel& panel) {
    for (std::size_t i = 0; i < series.texts.size(); ++i) {
      if (!can_draw(series.x[i], panel.x) || !can_draw(series.y[i], panel.y)) continue;
      line("set label ", octal_string(series.texts[i]), " at first ", series.x[i], ", first ",
           series.y[i], " center offset 0,0.8 noenhanced front");
    }
  }

  void draw(const Panel& panel, std::size_t index) {
    line("unset label");
    const Contours& contours = panel.contours;
    Extent x, y;
    std::string curves;
    for (std::size_t k = 0; k < contours.levels.size(); ++k) {
      curves += level_block(index, k) + " using 1:2" +
                look(k, Style::lines, contours.levels[k].label) + ", ";
    }
    if (!contours.levels.empty()) {
      for (const double value : contours.x) x.include(value);
      for (const double value : contours.y) y.include(value);
    }
    for (std::size_t k = 0; k < panel.series.size(); ++k) {
      const Series& series = panel.series[k];
      if (series.x.size() != series.y.size()) {
        fail(ErrorCode::shape_mismatch, "series ", k, " of panel ", index, " has ", series.x.size(),
             " values of x and ", series.y.size(), " of y; give as many of each");
      }
      if (!series.texts.empty() && series.texts.size() != series.x.size()) {
        fail(ErrorCode::shape_mismatch, "series ", k, " of panel ", index, " has ", series.x.size(),
             " points and ", series.texts.size(), " texts; give one for each point, or none");
      }
      write_texts(series, panel);
      line("$series", k, " << END");
      for (std::size_t i = 0; i < series.x.size(); ++i) {
        if (can_draw(series.x[i], panel.x) && can_draw(series.y[i], panel.y)) {
          line(series.x[i], " ", series.y[i]);
          x.include(series.x[i]);
          y.include(series.y[i]);
        } else {
          line();
        }
      }
      line("END");
      curves += "$series" + std::to_string(k) + " using 1:2" +
                look(contours.levels.size() + k, series.style, series.label) + ", ";
    }
    line("set title ", octal_string(panel.title), " noenhanced");
    line("set border 3; set grid lt 1 lw 0.5 lc rgb '#dddddd'");
    line("set size ", panel.equal_scales ? "ratio -1" : "noratio");
    axis("x", panel.x, x, !contours.levels.empty());
    axis("y", panel.y, y, !contours.levels.empty());
    legend(panel.legend);
    // The last curve draws nothing, but lets a panel without data show its axes.
    line("plot ", curves, "NaN notitle");
  }

  std::string text_;
};

}  // namespace

std::string gnuplot_script(const Figure& figure, std::string_view extension) {
  if (figure.panels.empty() || figure.panels.size() > most_panels) {
    fail(ErrorCode::invalid_argument, "the figure has ", figure.panels.size(),
         " panels; give it from 1 to ", most_panels);
  }
  for (const int pixels : {figure.panel_width, figure.panel_height}) {
    if (pixels < 100 || pixels > most_pixels) {
      fail(ErrorCode::invalid_argument, "a panel's side is ", pixels,
           " pixels; choose from 100 to ", most_pixels);
    }
  }
  return Script(figure, extension).text();
}

}  // namespace fdw::io
