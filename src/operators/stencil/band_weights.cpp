#include "operators/stencil/band_weights.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <fdweights/detail/support/tuning.hpp>
#include <optional>

#include "numbers/double_word.hpp"
#include "operators/stencil/row_weights.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"
#include "weights/small_stencil.hpp"

namespace fdw::detail {
namespace {

/// The exponent of the power of two that scales the least gap into [1, 2), if no product, quotient
/// or weight can then leave the range of double.
std::optional<int> safe_exponent(const Mesh& mesh, std::span<const double> points,
                                 std::size_t width, int order) {
  const int exponent = -std::ilogb(mesh.least_gap());
  const auto nodes = static_cast<double>(width);
  // Only the band's first and last points can lie outside their stencils.
  const auto [lower, upper] = std::minmax(mesh.nodes().front(), mesh.nodes().back());
  double overhang = 0;
  if (!points.empty()) {
    const auto [least, greatest] = std::minmax(points.front(), points.back());
    overhang = std::max({overhang, lower - least, greatest - upper});
  }
  // Every coefficient of prod (t + d) is below prod (1 + |d|), and order! is below width^order.
  const double reach = 1 + std::ldexp(nodes * mesh.greatest_gap() + overhang, exponent);
  const double bits = nodes * std::log2(reach) + order * (std::log2(nodes) + std::abs(exponent));
  if (width > max_kernel_width || std::abs(exponent) > 900 || bits > 1000) return std::nullopt;
  return exponent;
}

/// Whether these are textbook stencils whose numerators may need more than the kernel's 53 bits.
bool needs_textbook_digits(const Mesh& mesh, std::size_t width, int order) {
  const auto nodes = static_cast<double>(width);
  const double bits =
      nodes * std::log2(2 + 2 * nodes * mesh.greatest_gap()) + order * std::log2(nodes);
  return bits > 53 && mesh.least_gap() >= 1 && std::ranges::all_of(mesh.nodes(), [](double x) {
           return is_textbook_stencil({&x, 1}, x);
         });
}

/// The band's rows one at a time, by the route of a lone stencil.
class LoneRows {
 public:
  LoneRows(const Layout& layout, const Mesh& mesh, std::span<const double> points, int order,
           Rounding rounding)
      : shape_{layout.band_rows, layout.band_footprint.width},
        first_node_(layout.band_footprint.first),
        mesh_(mesh),
        points_(points),
        order_(order),
        rounding_(rounding) {}

  /// Fills `count` panels from panel `first` on: every row, or only those that begin with NaN.
  void fill(double* weights, std::size_t first, std::size_t count, bool every_row) {
    for (std::size_t panel = first; panel < first + count; ++panel) {
      for (std::size_t lane = 0; lane < panel_rows; ++lane) {
        if (!every_row && !std::isnan(weights[lane])) continue;
        compute(shape_.first_row(panel) + lane);
        for (std::size_t k = 0; k < shape_.width; ++k) weights[k * panel_rows + lane] = row_[k];
      }
      weights += shape_.panel_size();
    }
  }

 private:
  [[nodiscard]] DoubleWord offset(std::size_t r, std::size_t k) const {
    return {mesh_.nodes()[static_cast<std::size_t>(first_node_) + r + k], -points_[r]};
  }

  // A row whose nodes lie exactly as the last one's did has the same weights.
  void compute(std::size_t r) {
    bool same = last_.has_value();
    for (std::size_t k = 0; same && k < shape_.width; ++k) same = offset(r, k) == offset(*last_, k);
    if (same) return;
    row_weights(std::span(row_).first(shape_.width), mesh_, first_node_ + static_cast<NodeIndex>(r),
                points_[r], order_, rounding_);
    last_ = r;
  }

  BandShape shape_;
  NodeIndex first_node_;
  const Mesh& mesh_;
  std::span<const double> points_;
  int order_;
  Rounding rounding_;
  std::optional<std::size_t> last_;
  std::array<double, max_width> row_{};
};

std::uint64_t panel_hash(const double* panel, std::size_t size) {
  std::uint64_t hash = 0;
  for (std::size_t k = 0; k < size; ++k) {
    hash = std::rotl(hash, 7) + std::bit_cast<std::uint64_t>(panel[k]);
  }
  return hash * 0x9e3779b97f4a7c15;
}

}  // namespace

// The stored nodes of a uniform grid are rounded, so its rows are not all equal. But the roundings
// fall into few patterns, and keeping each panel once lets apply find its weights in the cache.
template <class Fill>
void BandWeights::store_distinct_panels(Fill fill) {
  constexpr int slot_bits = 12;
  std::array<std::size_t, 1 << slot_bits> seen{};
  const std::size_t size = shape_.panel_size();
  std::size_t used = 0;
  for (std::size_t panel = 0; panel < shape_.panels(); ++panel) {
    double* fresh = weights_.data() + used;
    fill(fresh, panel, 1);
    std::size_t& slot = seen[panel_hash(fresh, size) >> (64 - slot_bits)];
    if (used == 0 || std::memcmp(fresh, weights_.data() + slot, size * sizeof(double)) != 0) {
      slot = used;
      used += size;
    }
    offsets_[panel] = slot;
  }
  weights_.resize(used);
}

template <class Fill>
void BandWeights::store(BandShape shape, bool repetitive, const Fill& fill) {
  const std::size_t panels = shape.panels();
  offsets_.reserve(panels);
  weights_.resize(panels * shape.panel_size());
  offsets_.resize(panels);
  shared_ = false;
  shape_ = shape;
  if (repetitive) return store_distinct_panels(fill);

  constexpr std::size_t batch = tuning::band_batch;
  parallel_for((panels + batch - 1) / batch, panels >= 8 * batch, [&](std::size_t k) {
    const FloatingPointScope scope;
    const std::size_t first = k * batch;
    const std::size_t count = std::min(batch, panels - first);
    for (std::size_t p = first; p < first + count; ++p) offsets_[p] = p * shape.panel_size();
    Fill own = fill;
    own(weights_.data() + offsets_[first], first, count);
  });
}

BandWeights::BandWeights(const Layout& layout, bool shared, const RowFormula& formula)
    : shared_(shared), shape_{layout.band_rows, layout.band_footprint.width} {
  if (layout.band_rows == 0) return;
  constexpr std::size_t stretch = 128 * panel_rows;
  if (shared) shape_.rows = stretch;
  const std::size_t panels = shared ? 1 : shape_.panels();
  weights_.resize(panels * shape_.panel_size());
  offsets_.resize(shape_.panels());

  std::vector<double> stencil(shape_.width);
  for (std::size_t panel = 0; panel < panels; ++panel) {
    offsets_[panel] = panel * shape_.panel_size();
    for (std::size_t lane = 0; lane < panel_rows; ++lane) {
      const std::size_t r = shape_.first_row(panel) + lane;
      const NodeIndex first = layout.band_footprint.first + static_cast<NodeIndex>(r);
      if (r == 0 || !shared) formula(stencil, layout.band_begin + r, {first, shape_.width});
      for (std::size_t k = 0; k < shape_.width; ++k) {
        weights_[offsets_[panel] + k * panel_rows + lane] = stencil[k];
      }
    }
  }
}

void BandWeights::overwrite(const Diagonals& diagonals, std::span<const double> row_factors) {
  constexpr std::size_t strip = 32;
  std::array<double, strip * panel_rows> diagonal;
  for (std::size_t first = 0; first < shape_.panels(); first += strip) {
    const std::size_t end = std::min(first + strip, shape_.panels());
    const std::size_t first_row = shape_.first_row(first);
    const std::size_t rows = shape_.first_row(end - 1) + panel_rows - first_row;
    for (std::size_t k = 0; k < shape_.width; ++k) {
      diagonals(std::span(diagonal).first(rows), k, first_row);
      for (std::size_t panel = first; panel < end; ++panel) {
        const std::size_t r = shape_.first_row(panel);
        std::array<double, panel_rows> weights;
        for (std::size_t lane = 0; lane < panel_rows; ++lane) {
          weights[lane] = diagonal[r - first_row + lane] * row_factors[r + lane];
        }
        std::ranges::copy(weights, &weights_[offsets_[panel] + k * panel_rows]);
      }
    }
  }
}

void BandWeights::multiply(double* result, const double* values, std::size_t rows) const {
  for (std::size_t done = 0; done < rows; done += shape_.rows) {
    // A kernel takes a panel at least, so the last stretch may overlap the one before it.
    const std::size_t first = std::min(done, rows - panel_rows);
    apply_band(result + first, view(std::min(shape_.rows, rows - first)), values + first);
  }
}

void BandWeights::assign(const Layout& layout, const Mesh& mesh, std::span<const double> points,
                         int order, Rounding rounding) {
  const BandShape shape{layout.band_rows, layout.band_footprint.width};
  const NodeIndex first_node = layout.band_footprint.first;
  points = points.subspan(layout.band_begin, shape.rows);

  const std::optional<int> exponent = safe_exponent(mesh, points, shape.width, order);
  LoneRows lone(layout, mesh, points, order, rounding);
  if (exponent && rounding == Rounding::standard &&
      !needs_textbook_digits(mesh, shape.width, order)) {
    // Nothing can fail from here on but an allocation, so the old weights may be overwritten.
    double factor = std::ldexp(1.0, *exponent * order);
    for (int k = 2; k <= order; ++k) factor *= k;
    const BandProblem problem{.shape = shape,
                              .order = static_cast<std::size_t>(order),
                              .nodes = mesh.nodes().data() + first_node,
                              .points = points.data(),
                              .scale = std::ldexp(1.0, *exponent),
                              .factor = factor};
    store(shape, mesh.uniform(),
          [problem, lone](double* weights, std::size_t first, std::size_t count) mutable {
            if (!fill_panels(weights, problem, first, count))
              lone.fill(weights, first, count, false);
          });
    return;
  }

  BandWeights fresh;
  fresh.store(shape, mesh.uniform(),
              [lone](double* weights, std::size_t first, std::size_t count) mutable {
                lone.fill(weights, first, count, true);
              });
  *this = std::move(fresh);
}

}  // namespace fdw::detail
