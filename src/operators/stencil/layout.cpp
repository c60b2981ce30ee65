#include "operators/stencil/layout.hpp"

#include <algorithm>
#include <cstdlib>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/support/error.hpp>
#include <utility>

#include "kernels/stencil/band.hpp"
#include "schemes/polynomial_fit.hpp"

namespace fdw::detail {

StencilRule::StencilRule(int order, const StencilOptions& options)
    : order_(order), bias_(options.bias), by_accuracy_(!options.width), degree_(options.degree) {
  require_order(order, max_nodes);
  require_options({.rounding = options.rounding}, true);
  if (options.width && options.accuracy) {
    fail(ErrorCode::invalid_argument, "both a width (", *options.width, ") and an accuracy (",
         *options.accuracy, ") were given; give one, since each decides the other");
  }
  const long long accuracy = options.accuracy.value_or(2);
  if (accuracy < 1) {
    fail(ErrorCode::invalid_argument, "the accuracy is ", accuracy, "; it must be 1 or more");
  }
  const long long width = options.width ? *options.width : order + accuracy;
  if (width <= order) {
    fail(ErrorCode::invalid_argument, "the width is ", width, ", but order ", order,
         " needs a width of at least ", order + 1);
  }
  if (width > max_width) {
    fail(ErrorCode::limit_exceeded, "stencils of ", width, " nodes are past the limit of ",
         max_width, "; lower the width or the accuracy, or use a dense matrix");
  }
  width_ = static_cast<int>(width);
  if (degree_ && by_accuracy_) {
    fail(ErrorCode::invalid_argument, "a degree needs a width: how many nodes to fit it to");
  }
  if (degree_) schemes::require_fit(order, *degree_, static_cast<std::size_t>(width_));
  const int one_sided = (options.at ? width_ + 1 : width_) / 2;
  if (bias_ < -one_sided || bias_ > one_sided) {
    fail(ErrorCode::invalid_argument, "a bias of ", bias_, " takes a stencil of ", width_,
         " nodes past its point; keep it from ", -one_sided, " to ", one_sided);
  }
}

void StencilRule::require_nodes(std::size_t count, std::size_t width) const {
  if (count >= width) return;
  fail(ErrorCode::too_few_nodes, "order ", order_, by_accuracy_ ? " at accuracy " : " at width ",
       by_accuracy_ ? width_ - order_ : width_, " needs at least ", width, " nodes, but there ",
       count == 1 ? "is " : "are ", count, "; add nodes or lower the ",
       by_accuracy_ ? "accuracy" : "width");
}

NodeIndex StencilRule::first_node(const Mesh& mesh, Location location, int width) const {
  // The nodes to share out between the point's two sides. An odd one goes where the bias says, or
  // else to the nearer side, or else towards greater x.
  const bool on_node = location.kind == Location::on_node;
  const int shared = on_node ? width - 1 : width;
  const int upward = mesh.ascends() ? 1 : -1;
  int lean = bias_ * upward;
  if (shared % 2 == 1 && lean == 0) {
    lean = upward;
    if (location.kind == Location::first_half) lean = -1;
    if (location.kind == Location::second_half) lean = 1;
  }
  const int before = std::clamp((lean > 0 ? shared + 1 : shared) / 2 - lean, 0, shared);
  return location.node - before + (on_node ? 0 : 1);
}

// The error of a stencil that is symmetric about its point has only even powers of the spacing.
bool StencilRule::gains_an_order(const Mesh& mesh, Location location, int width) const {
  const bool centred = location.kind == (width % 2 == 1 ? Location::on_node : Location::midway);
  return centred && bias_ == 0 && (mesh.uniform() || width == 2) &&
         (exact_powers(width) - order_) % 2 == 1;
}

StencilRule::Choice StencilRule::choose(const Mesh& mesh, Location location) const {
  if (const int narrow = width_ - 1; by_accuracy_ && gains_an_order(mesh, location, narrow)) {
    const NodeIndex first = first_node(mesh, location, narrow);
    if (mesh.periodic() || (first >= 0 && first + narrow <= mesh.size())) {
      require_nodes(mesh.nodes().size(), narrow);
      return {{first, static_cast<std::size_t>(narrow)}, narrow - order_ + 1};
    }
  }
  require_nodes(mesh.nodes().size(), width_);
  const NodeIndex wanted = first_node(mesh, location, width_);
  const NodeIndex first =
      mesh.periodic() ? wanted : std::clamp<NodeIndex>(wanted, 0, mesh.size() - width_);
  const bool gains = first == wanted && gains_an_order(mesh, location, width_);
  return {{first, static_cast<std::size_t>(width_)}, full_accuracy() + (gains ? 1 : 0)};
}

void place_rows_around(Layout& layout, const FootprintOf& footprint_of, RowRange band) {
  if (band.count >= panel_rows) {
    layout.band_begin = band.first;
    layout.band_rows = band.count;
    layout.band_footprint = footprint_of(band.first);
    layout.widest = layout.band_footprint.width;
  }
  for (std::size_t k = 0; k < layout.rows - layout.band_rows; ++k) {
    const std::size_t row = k < layout.band_begin ? k : k + layout.band_rows;
    layout.add_loose_row(row, footprint_of(row));
    layout.widest = std::max(layout.widest, layout.loose.back().footprint.width);
  }
}

void place_rows(Layout& layout, const FootprintOf& footprint_of, RowRange sliding) {
  RowRange longest;
  std::size_t begin = 0;
  Footprint start;
  for (std::size_t i = 0; i < layout.rows;
       i += i == sliding.first && sliding.count > 1 ? sliding.count - 1 : 1) {
    const Footprint footprint = footprint_of(i);
    if (footprint.first < 0 || footprint.first + footprint.width > layout.columns) {
      start = {};
      continue;
    }
    if (footprint.width != start.width ||
        footprint.first - start.first != static_cast<NodeIndex>(i - begin)) {
      begin = i;
      start = footprint;
    }
    if (i + 1 - begin > longest.count) longest = {begin, i + 1 - begin};
  }
  place_rows_around(layout, footprint_of, longest);
}

void lay_out(Layout& layout, const StencilRule& rule, const Mesh& mesh,
             std::optional<std::span<const double>> at) {
  layout.loose.clear();
  layout = {.rows = at.value_or(mesh.nodes()).size(),
            .columns = mesh.nodes().size(),
            .accuracy = rule.full_accuracy(),
            .inner_accuracy = rule.full_accuracy(),
            .band_footprint = {},
            .loose = std::move(layout.loose)};
  Location last;
  bool first = true;
  const auto footprint_of = [&](std::size_t i) {
    last = at ? mesh.locate((*at)[i], last.node + 1) : Location{static_cast<NodeIndex>(i)};
    const auto [footprint, accuracy] = rule.choose(mesh, last);
    layout.accuracy = std::exchange(first, false) ? accuracy : std::min(layout.accuracy, accuracy);
    layout.inner_accuracy = std::max(layout.inner_accuracy, accuracy);
    return footprint;
  };
  // On the nodes themselves, all rows that are a width away from both ends are alike.
  const auto margin = static_cast<std::size_t>(rule.full_width());
  const bool inside = !at && layout.rows > 2 * margin;
  place_rows(layout, std::cref(footprint_of),
             inside ? RowRange{margin, layout.rows - 2 * margin} : RowRange{});
}

}  // namespace fdw::detail
