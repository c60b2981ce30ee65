// Let H be the norm on the nodes, M that on the midpoints, and Q = M up. The pair sums by parts if
//
//   H down = -Q^T - (e^T in row 0),
//
// where e extrapolates from the midpoints to the wall. A centred stencil has M = H and down = up,
// so that Q is skew but for Q(0, 0) = -1/2. Exactness on polynomials is linear in H, M, e and a
// corner of Q, and leaves some of them free. Those minimise the next term of the error, plus the
// distance from the inner stencil and the trapezoidal rule, which keeps the time step long.
#include "waves/wall_closure.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>

#include "waves/nearest_solution.hpp"

namespace fdw::detail {
namespace {

/// x^degree / degree!
Rational taylor_term(const Rational& x, int degree) {
  Rational term = 1;
  for (int k = 1; k <= degree; ++k) term *= x / k;
  return term;
}

class WallEquations {
 public:
  WallEquations(const std::vector<Rational>& inner, int accuracy)
      : staggered_(inner.size() % 2 == 0),
        rows_(wall_row_count(inner.size(), accuracy)),
        reach_(rows_ + inner.size() / 2),
        q_(reach_, std::vector<SparseForm>(reach_)) {
    name_entries(inner);
    // Lighter weights would let the norm at the wall turn negative.
    for (std::size_t i = 0; i < rows_; ++i) {
      node_norm_.push_back(i == 0 ? problem_.near(Rational(1, 2), 30) : problem_.near(1, 3));
      row_norm_.push_back(staggered_ ? problem_.near(1, 3) : node_norm_.back());
      if (staggered_) to_wall_.push_back(problem_.near(0, Rational(1, 1000)));
    }
    const int exact_degree = accuracy / 2;
    const auto impose = [&](const auto& error) {
      for (int degree = 0; degree <= exact_degree; ++degree) problem_.require(error(degree));
      problem_.penalise(error(exact_degree + 1));
    };
    for (std::size_t i = 0; i < rows_; ++i) {
      impose([&](int degree) { return row_error(up_row(i), row_norm_[i], up_point(i), degree); });
    }
    for (std::size_t j = 0; staggered_ && j < rows_; ++j) {
      const Rational point = Rational(j) - up_point(0);
      impose([&](int degree) { return row_error(down_row(j), node_norm_[j], point, degree); });
    }
    if (staggered_) impose([&](int degree) { return extrapolation_error(degree); });
    problem_.solve();
  }

  [[nodiscard]] WallClosure closure() const {
    WallClosure found;
    for (std::size_t i = 0; i < rows_; ++i) {
      add_solved(found.up, up_row(i), row_norm_[i]);
      if (staggered_) add_solved(found.down, down_row(i), node_norm_[i]);
    }
    return found;
  }

 private:
  using Row = std::vector<SparseForm>;

  void name_entries(const std::vector<Rational>& inner) {
    // The pair of two nodes sums by parts as it stands.
    const std::size_t corner = inner.size() == 2 ? 0 : rows_;
    for (std::size_t i = 0; i < reach_; ++i) {
      for (std::size_t j = 0; j < reach_; ++j) {
        const std::size_t k = j + (inner.size() - 1) / 2 - i;
        const Rational plain = k < inner.size() ? inner[k] : 0;
        if (i >= corner || j >= corner) {
          q_[i][j].constant = plain;
        } else if (staggered_ || i < j) {
          q_[i][j] = problem_.near(plain, staggered_ ? 1 : 2);
        } else if (i > j) {
          q_[i][j].add(-1, q_[j][i]);
        } else if (i == 0) {
          q_[i][j].constant = Rational(-1, 2);
        }
      }
    }
  }

  [[nodiscard]] Rational up_point(std::size_t i) const {
    return staggered_ ? Rational(2 * i + 1, 2) : Rational(i);
  }

  /// Rows of M up and of H down.
  [[nodiscard]] const Row& up_row(std::size_t i) const { return q_[i]; }
  [[nodiscard]] Row down_row(std::size_t j) const {
    Row row(reach_ - 1);
    for (std::size_t i = 0; i < row.size(); ++i) row[i].add(-1, q_[i][j]);
    for (std::size_t i = 0; j == 0 && i < rows_; ++i) row[i].add(-1, to_wall_[i]);
    return row;
  }

  /// The norm times a row's error on (x - point)^degree / degree!, with its first column at x = 0.
  static SparseForm row_error(const Row& row, const SparseForm& norm, const Rational& point,
                              int degree) {
    SparseForm error;
    for (std::size_t j = 0; j < row.size(); ++j) error.add(taylor_term(j - point, degree), row[j]);
    if (degree == 1) error.add(-1, norm);
    return error;
  }

  [[nodiscard]] SparseForm extrapolation_error(int degree) const {
    SparseForm error = row_error(to_wall_, {}, -up_point(0), degree);
    if (degree == 0) error.constant -= 1;
    return error;
  }

  void add_solved(WallRows& found, const Row& row, const SparseForm& norm) const {
    const Rational& weight = found.norm.emplace_back(problem_.value(norm));
    if (weight <= 0) {
      fail(ErrorCode::singular,
           "this stencil has no closure with a positive norm; design it for a narrower band or a "
           "smaller tolerance");
    }
    std::vector<Rational>& entries = found.rows.emplace_back();
    for (const SparseForm& entry : row) entries.emplace_back(problem_.value(entry) / weight);
    while (entries.back() == 0) entries.pop_back();
  }

  bool staggered_;
  std::size_t rows_;
  std::size_t reach_;  ///< the columns that those rows touch
  NearestSolution problem_;
  std::vector<Row> q_;
  Row node_norm_;  ///< H
  Row row_norm_;   ///< M
  Row to_wall_;    ///< e
};

}  // namespace

std::size_t wall_row_count(std::size_t width, int accuracy) {
  return width == 2 ? 2 : std::max(static_cast<std::size_t>(accuracy) + 2, width / 2);
}

WallClosure derive_wall_closure(const std::vector<Rational>& inner, int accuracy) {
  return WallEquations(inner, accuracy).closure();
}

}  // namespace fdw::detail
