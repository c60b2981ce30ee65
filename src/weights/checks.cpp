#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/detail/weights/node_set.hpp>

namespace fdw::detail {

void require_node_count(std::size_t count) {
  if (count == 0) fail(ErrorCode::too_few_nodes, "there are no nodes; give at least one");
  if (count > max_nodes) {
    fail(ErrorCode::limit_exceeded, count, " nodes are past the limit of ", max_nodes,
         " for one stencil or dense matrix; use a banded operator on a grid this large");
  }
}

void require_order(int order, std::size_t count) {
  require_node_count(count);
  if (order < 0) {
    fail(ErrorCode::invalid_argument, "the order is ", order,
         "; it must be 0 (interpolation) or more");
  }
  if (order > max_order) {
    fail(ErrorCode::limit_exceeded, "order ", order, " is past the limit of ", max_order);
  }
  if (static_cast<std::size_t>(order) >= count) {
    fail(ErrorCode::too_few_nodes, "order ", order, " needs at least ", order + 1,
         " nodes, but there ", count == 1 ? "is " : "are ", count,
         "; add nodes or lower the order");
  }
}

void require_options(const PlanOptions& options, bool scalar_is_double) {
  const std::string_view method = name(options.method);
  if (options.rounding == Rounding::standard) return;
  if (options.rounding != Rounding::correct) {
    fail(ErrorCode::invalid_argument, "rounding ", static_cast<int>(options.rounding),
         " is neither standard nor correct");
  }
  if (!scalar_is_double) {
    fail(ErrorCode::invalid_argument, "correct rounding gives doubles; pass nodes of type double");
  }
  if (!is_stable(options.method)) {
    fail(ErrorCode::invalid_argument, "correctly rounded weights do not depend on the method, so ",
         method, " would not run; leave out the method or the rounding");
  }
}

void require_shape(std::size_t rows, std::size_t columns, std::size_t points, std::size_t nodes) {
  if (rows != points || columns != nodes) {
    fail(ErrorCode::shape_mismatch, "the result is ", rows, " x ", columns, "; make it ", points,
         " x ", nodes, ", with one column for each node");
  }
}

void require_affordable(Method method, std::size_t points, std::size_t nodes) {
  constexpr std::size_t most_steps = max_fornberg_nodes * max_fornberg_nodes * max_fornberg_nodes;
  if (method == Method::fornberg && points > most_steps / (nodes * nodes)) {
    fail(ErrorCode::limit_exceeded, "fornberg takes nodes^2 steps a row, and ", points, " rows of ",
         nodes, " nodes are past its limit, a square matrix of ", max_fornberg_nodes,
         "; use hybrid");
  }
}

void fail_out_of_range(bool overflow, std::size_t order, const std::string& point, Method method) {
  const bool stable = is_stable(method);
  fail(ErrorCode::out_of_range, "the ", stable ? "" : name(method), stable ? "" : " ",
       "weights of order ", order, " at ", point, overflow ? " overflow" : " underflow", "; ",
       stable ? "" : "use hybrid, ",
       "rescale the nodes, use fewer of them, or work in multiple precision");
}

bool compiled_sums_equal(double a, double b, double c, double d) {
  return sum_and_error(a, b) == sum_and_error(c, d);
}

bool compiled_sums_equal(long double a, long double b, long double c, long double d) {
  return sum_and_error(a, b) == sum_and_error(c, d);
}

}  // namespace fdw::detail
