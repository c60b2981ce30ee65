#include "scattered/checks.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>

#include "support/text.hpp"

namespace fdw::detail::scattered {

void require_node_shape(std::size_t nodes, std::size_t dimensions, std::size_t most) {
  if (nodes == 0) fail(ErrorCode::too_few_nodes, "there are no nodes; give one row for each");
  if (dimensions < 1 || dimensions > 3) {
    fail(ErrorCode::shape_mismatch, "the nodes are ", nodes, " x ", dimensions,
         "; give one row for each node, with 1 to 3 coordinates");
  }
  if (nodes > most) {
    fail(ErrorCode::limit_exceeded, "there are ", nodes, " nodes, and the limit is ", most,
         most == max_scattered_width ? " in one stencil; a Cloud picks the nearest of many" : "");
  }
}

void require_point_shape(std::size_t coordinates, std::size_t dimensions) {
  if (coordinates == dimensions) return;
  fail(ErrorCode::shape_mismatch, "a point has ", coordinates, " coordinates; give it ", dimensions,
       ", as the nodes have");
}

void require_finite_points(MatrixView<const double> points, std::string_view noun,
                           std::size_t first) {
  for (std::size_t i = 0; i < points.rows; ++i) {
    for (std::size_t a = 0; a < points.columns; ++a) {
      if (std::isfinite(points(i, a))) continue;
      fail(ErrorCode::not_finite, "the ", noun, " at index ", first + i, " has ",
           std::string_view("xyz").substr(a, 1), " = ", points(i, a),
           "; every coordinate must be a finite number");
    }
  }
}

void require_width(std::size_t width, std::size_t nodes) {
  if (width == 0) fail(ErrorCode::invalid_argument, "the width is 0; give 1 or more");
  if (width > max_scattered_width) {
    fail(ErrorCode::limit_exceeded, "the width is ", width, ", and the limit is ",
         max_scattered_width);
  }
  if (width > nodes) {
    fail(ErrorCode::too_few_nodes, "the width is ", width, ", but there are only ", nodes,
         " nodes; lower it, or leave it free");
  }
}

void require_degree(int degree, std::size_t dimensions, Fit fit) {
  if (fit != Fit::spline && fit != Fit::least_squares) {
    fail(ErrorCode::invalid_argument, "unknown fit ", static_cast<int>(fit),
         "; choose the spline or least squares");
  }
  if (degree < (fit == Fit::spline ? 1 : 0)) {
    fail(ErrorCode::invalid_argument, "the degree is ", degree,
         "; give 1 or more for the spline, and 0 or more for least squares");
  }
  const int most = dimensions == 3 ? max_scattered_degree_3d : max_scattered_degree;
  if (degree > most) {
    fail(ErrorCode::limit_exceeded, "the degree is ", degree, ", and the limit is ", most,
         dimensions == 3 ? " in three dimensions" : "");
  }
}

int checked_degree(std::optional<int> degree, const Partials& derivative, std::size_t dimensions,
                   Fit fit) {
  derivative.require_dimensions(dimensions);
  const int order = derivative.order();
  if (fit == Fit::spline && order > max_spline_order) {
    fail(ErrorCode::limit_exceeded, "the derivative has order ", order,
         ", and the spline's limit is ", max_spline_order, "; fit by least squares");
  }
  const int chosen = degree.value_or(std::max(order + 1, 2));
  require_degree(chosen, dimensions, fit);
  if (chosen < order) {
    fail(ErrorCode::invalid_argument, "the degree is ", chosen, ", but the derivative has order ",
         order, "; give a degree of at least ", order);
  }
  return chosen;
}

std::vector<Powers> monomials_of(int degree, std::size_t dimensions) {
  std::vector<Powers> monomials;
  for (int z = 0; z <= (dimensions > 2 ? degree : 0); ++z) {
    for (int y = 0; y <= (dimensions > 1 ? degree - z : 0); ++y) {
      monomials.push_back({degree - y - z, y, z});
    }
  }
  return monomials;
}

std::vector<Powers> monomials_up_to(int degree, std::size_t dimensions) {
  std::vector<Powers> monomials;
  for (int k = 0; k <= degree; ++k) {
    for (const Powers& powers : monomials_of(k, dimensions)) monomials.push_back(powers);
  }
  return monomials;
}

void refuse_degree(const std::string& nodes, const Partials& derivative, int degree, int possible,
                   std::string_view remedy) {
  const bool lower_serves = possible >= derivative.order();
  fail(ErrorCode::singular, nodes, " can give ", io::excerpt(derivative.text()), " to degree ",
       possible, " but not ", degree,
       ": they are too few, or lie on or near a few lines, a circle or the like; ",
       lower_serves ? "lower the degree, or " : "", remedy);
}

}  // namespace fdw::detail::scattered
