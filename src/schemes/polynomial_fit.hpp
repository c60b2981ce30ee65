// Least squares by Forsythe's method. The monic polynomials that are orthogonal on the nodes obey
//
//   p_(k+1) = (t - a_k) p_k - b_k p_(k-1),  a_k = <t p_k, p_k> / N_k,  b_k = N_k / N_(k-1),
//
// with N_k = <p_k, p_k>, and node j has the weight sum_k p_k^(m)(0) p_k(t_j) / N_k. There is no
// matrix and no square root. At high degrees the recurrence loses digits, which callers must check.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace fdw::detail::schemes {

/// Refuses a degree below the order, past the limits, or too high for this many nodes.
void require_fit(int order, int degree, std::size_t nodes);

/// Its storage serves one fit after another.
template <class T>
class PolynomialFit {
 public:
  PolynomialFit(std::size_t nodes, std::size_t order, std::size_t degree)
      : degree_(degree),
        weights_(nodes),
        values_(nodes),
        values_below_(nodes),
        taylor_(order + 1),
        taylor_below_(order + 1) {}

  /// The weights that give the fit's coefficient of t^order, from samples at these t. Empty if
  /// rounding left nothing to divide by. They last until the next call.
  std::span<const T> operator()(std::span<const T> t) {
    for (auto* list : {&weights_, &values_below_, &taylor_, &taylor_below_}) {
      std::ranges::fill(*list, T(0));
    }
    // A one in the precision of the offsets, for types whose values each carry their own.
    const T one = t[0] * T(0) + T(1);
    std::ranges::fill(values_, one);
    taylor_[0] = one;
    T norm_below = one;
    for (std::size_t k = 0;; ++k) {
      T norm(0);
      T moment(0);
      for (std::size_t j = 0; j < t.size(); ++j) {
        const T square = values_[j] * values_[j];
        norm = std::move(norm) + square;
        moment = std::move(moment) + square * t[j];
      }
      if (norm == T(0)) return {};
      const T share = taylor_.back() / norm;
      for (std::size_t j = 0; j < t.size(); ++j) {
        weights_[j] = std::move(weights_[j]) + share * values_[j];
      }
      if (k == degree_) return weights_;
      raise_degree(t, moment / norm, norm / norm_below);
      norm_below = std::move(norm);
    }
  }

 private:
  void raise_degree(std::span<const T> t, const T& a, const T& b) {
    for (std::size_t j = 0; j < t.size(); ++j) {
      values_below_[j] = (t[j] - a) * values_[j] - b * values_below_[j];
    }
    for (std::size_t m = 0; m < taylor_.size(); ++m) {
      taylor_below_[m] = (m > 0 ? taylor_[m - 1] : T(0)) - a * taylor_[m] - b * taylor_below_[m];
    }
    values_.swap(values_below_);
    taylor_.swap(taylor_below_);
  }

  std::size_t degree_;
  std::vector<T> weights_;
  std::vector<T> values_;  ///< p_k at the nodes
  std::vector<T> values_below_;
  std::vector<T> taylor_;  ///< the coefficients of p_k, up to t^order
  std::vector<T> taylor_below_;
};

}  // namespace fdw::detail::schemes
