#include "schemes/lattice.hpp"

#include <algorithm>
#include <fdweights/detail/weights/node_set.hpp>

#include "schemes/settle.hpp"

namespace fdw::detail::schemes {
namespace {

Rational exact_value(const Mpfr& x) {
  Rational value;
  mpfr_get_q(value.get_mpq_t(), x.get());
  return value;
}

}  // namespace

Lattice::Lattice(std::span<const Mpfr> nodes, std::string_view kind) : nodes_(nodes) {
  const NodeSet<Mpfr> checked(nodes, heap());
  if (nodes.size() < 2) {
    fail(ErrorCode::too_few_nodes, "a ", kind,
         " interpolant needs a spacing; give 2 nodes or more");
  }
  origin_ = exact_value(nodes.front());
  spacing_ = (exact_value(nodes.back()) - origin_) / (nodes.size() - 1);
  const Mpfr largest = std::max(abs(nodes.front()), abs(nodes.back()));
  const Rational rounding = exact_value(ldexp(largest, 6 - finest_precision(nodes).bits()));
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const Rational even = origin_ + j * spacing_;
    if (abs(exact_value(nodes[j]) - even) > rounding) {
      fail(ErrorCode::invalid_argument, "a ", kind,
           " interpolant needs evenly spaced nodes, but the one at index ", j, " is ",
           describe(nodes[j]), " rather than ", to_double(even), "; use a named grid");
    }
  }
}

LatticePoint Lattice::locate(const Mpfr& point) const {
  const Rational steps = (exact_value(point) - origin_) / spacing_;
  const Rational shifted = steps + Rational(1, 2);
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), shifted.get_num_mpz_t(), shifted.get_den_mpz_t());
  if (whole >= 0 && whole < nodes_.size() && nodes_[whole.get_ui()] == point) return {whole, 0};
  return {whole, steps - whole};
}

}  // namespace fdw::detail::schemes
