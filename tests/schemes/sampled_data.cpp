// The ways in which `differentiate` takes its data, and its vector kernels.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <fdweights/armadillo/sampled_data.hpp>
#include <random>
#include <vector>

#include "schemes/confluent.hpp"

namespace fdw::test {
namespace {

using Series = std::vector<double>;

/// Steps that differ by a factor of up to 2^spread.
Series random_record(std::mt19937& random, std::size_t count, unsigned spread) {
  Series x(count);
  double last = -1;
  for (double& value : x) {
    const double step = 1 + static_cast<double>(random() % 1000) / 1000;
    value = last += std::ldexp(step, -static_cast<int>(random() % (spread + 1)));
  }
  return x;
}

/// The worst error among the samples that are `step` apart, in roundoffs of the terms of its sum.
double worst_sliding_error(const Series& found, const Series& x, const Series& y, int order,
                           int width, int degree, std::size_t step) {
  double worst = 0;
  for (std::size_t i = 0; i < x.size(); i += step) {
    const int first =
        std::clamp(static_cast<int>(i) - (width - 1) / 2, 0, static_cast<int>(x.size()) - width);
    const Series w = least_squares_weights(Series(x.begin() + first, x.begin() + first + width),
                                           order, degree, {.at = x[i]});
    long double exact = order == 0 ? y[i] : 0;
    double size = 0;
    for (int j = 0; j < width; ++j) {
      exact += w[j] * (static_cast<long double>(y[first + j]) - y[i]);
      size += std::abs(w[j]);
    }
    worst = std::max(worst, static_cast<double>(std::abs(found[i] - exact)) / size);
  }
  return worst / unit_roundoff;
}

Series random_samples(std::mt19937& random, std::size_t count) {
  Series y(count);
  for (double& value : y) value = static_cast<double>(random() % 1024) / 1024;
  return y;
}

}  // namespace

TEST_CASE("Windows in vector lanes keep their digits, however the samples cluster") {
  on_every_target([] {
    std::mt19937 random(26);
    for (int trial = 0; trial < 40; ++trial) {
      const int width = 2 + static_cast<int>(random() % 30);
      const int degree =
          trial % 4 == 0 ? width - 1 : static_cast<int>(random() % std::min(width, 12));
      const int order = static_cast<int>(random() % std::min(degree + 1, 4));
      const Series x = random_record(random, width + 8 + random() % 20, trial % 3 * 10);
      const Series y = random_samples(random, x.size());
      const Series found = differentiate(x, y, order, {.width = width, .degree = degree});
      INFO("trial " << trial << ", width " << width << ", degree " << degree);
      CHECK(worst_sliding_error(found, x, y, order, width, degree, 3) < 32);
    }
  });
}

TEST_CASE("A spacing stands for evenly spaced x, in either direction") {
  on_every_target([] {
    std::mt19937 random(27);
    for (const auto& [order, width, degree] :
         {std::tuple{1, 3, 2}, {2, 4, 3}, {0, 11, 2}, {1, 31, 3}, {2, 41, 30}}) {
      const Series y = random_samples(random, 91);
      const Series x = detail::listed(arma::regspace(0, 90) / 8);
      const DifferentiateOptions options{.width = width, .degree = degree};
      const Series found = differentiate(0.125, y, order, options);
      CHECK(worst_sliding_error(found, x, y, order, width, degree, 15) < 8);
      CHECK(found == differentiate(x, y, order, options));
      const arma::vec backwards = differentiate(-0.125, reverse(arma::vec(y)), order, options);
      CHECK(approx_equal(reverse(backwards), arma::vec(found), "both", 1e-12, 1e-12));
    }
  });
}

TEST_CASE("Unevenness is ignored only if rounding explains it") {
  const arma::vec steps = arma::regspace(0, 99);
  CHECK(all(differentiate(5000 + steps * 0.01, steps, 2) == 0));
  for (const arma::vec& x :
       {arma::vec(steps + 1e-11 * sin(steps)), arma::vec(0x1p52 + 4 * steps + round(sin(steps)))}) {
    CHECK(abs(differentiate(x, x - x[0], 1) - 1).max() < 1e-14);
  }
}

TEST_CASE("Long data are right across blocks and tiles, at any scale") {
  std::mt19937 random(28);
  const arma::vec x = random_record(random, 23'003, 1);
  for (const double scale : {1.0, 0x1p-1000, 0x1p900}) {
    const arma::vec slope = differentiate(x * scale, square(x), 1) * scale;
    CHECK(abs(slope - 2 * x).max() < 1e-6);
  }
  const arma::vec smooth = differentiate(x, square(x), 1, {.width = 9, .degree = 2});
  CHECK(abs(smooth - 2 * x).max() < 1e-6);
  // Here the weights are past the range of double, though the result is not.
  const arma::vec steps = arma::regspace(0, 19);
  CHECK(all(differentiate(0x1p-600, square(steps) * 0x1p-300, 2) == 0x1p901));
  CHECK(all(differentiate(4.0, (steps.head(3) - 1) * 0x1p1023, 1) == 0x1p1021));
}

TEST_CASE("Each of many series gets what it would get alone, however they are laid out") {
  std::mt19937 random(29);
  const Series x = random_record(random, 40, 6);
  const arma::mat y = reshape(arma::vec(random_samples(random, 520)), 40, 13);
  const arma::mat interleaved = y.t();
  const DifferentiateOptions options{.width = 8, .degree = 5};
  for (const detail::SamplePositions& at : {detail::SamplePositions(0.3), {std::span(x)}}) {
    const arma::mat by_columns = detail::derivative_of_columns(at, y, 1, options);
    arma::mat by_rows(size(interleaved));
    detail::differentiate_series(by_rows, at, interleaved, {.inner = 13, .samples = 40}, 1,
                                 options);
    CHECK(approx_equal(by_rows.t(), by_columns, "absdiff", 0));
    CHECK(all(detail::derivative_of_columns(at, y.col(12), 1, options).as_col() ==
              by_columns.col(12)));
  }
  const arma::vec t(x);
  const arma::mat slopes = differentiate_columns(t, join_rows(t, square(t)), 1);
  CHECK(approx_equal(slopes, join_rows(arma::ones(40), 2 * t), "absdiff", 1e-10));
}

TEST_CASE("Time stamps are subtracted exactly") {
  constexpr std::int64_t now = 1'700'000'000'000'000'001;
  std::vector<std::int64_t> ticks;
  Series y;
  for (std::int64_t k = 0; k < 30; ++k) {
    ticks.push_back(now + k * k);
    y.push_back(static_cast<double>(k * k));
  }
  CHECK(abs(differentiate(TimeStamps{ticks, 1e9}, arma::vec(y), 1) / 1e9 - 1).max() < 1e-15);
  // No one origin would do for these.
  ticks[0] = now - (std::int64_t{1} << 53);
  CHECK(abs(differentiate(TimeStamps{ticks}, arma::vec(y), 1).tail(28) - 1).max() < 1e-15);
  ticks[0] = 0;
  check_refused(ErrorCode::out_of_range, "split the data",
                [&] { differentiate(TimeStamps{ticks}, y, 1); });
  const std::vector<std::int64_t> days{now, now + 86'400, now + 259'200};
  CHECK(differentiate(TimeStamps{days, 86'400}, Series{0, 4, 12}, 1) == Series{4, 4, 4});

  const std::vector<std::int64_t> far{-5 * now, 5 * now};
  check_refused(ErrorCode::out_of_range, "coarser unit", [&] {
    differentiate(TimeStamps{far}, Series{0, 1}, 1);
  });
  check_refused(ErrorCode::invalid_argument, "ticks_per_unit", [&] {
    differentiate(TimeStamps{far, 0}, Series{0, 1}, 1);
  });
}

TEST_CASE("Gaps are left out and repeats are averaged, on request") {
  const double gap = std::nan("");
  const auto matches = [](const arma::mat& found, arma::mat expected) {
    return approx_equal(arma::mat(found).replace(arma::datum::nan, -7),
                        expected.replace(arma::datum::nan, -7), "absdiff", 1e-14);
  };
  const DifferentiateOptions skip{.gaps = GapRule::skip};
  const arma::vec y{0, 1, gap, 9, gap, 25};
  CHECK(matches(differentiate(1.0, y, 1, skip), arma::vec{0, 2, gap, 6, gap, 10}));
  CHECK(matches(differentiate(-2.0, y, 1, skip), arma::vec{0, -1, gap, -3, gap, -5}));
  CHECK(matches(differentiate(arma::vec{0, gap, 2, 3, 3, 5}, y, 1, skip),
                arma::vec{0, gap, gap, 6, gap, 10}));
  const arma::mat field{{gap, gap, 1}, {gap, 5, 2}, {gap, gap, 3}};
  CHECK(matches(differentiate_columns(1.0, field, 1, skip),
                {{gap, gap, 1}, {gap, gap, 1}, {gap, gap, 1}}));
  CHECK(matches(differentiate(arma::vec{0, 1, 1, 1, 2}, arma::vec{0, 0, 3, gap, 6} / 1.5, 1,
                              {.gaps = GapRule::skip, .repeats = RepeatRule::average}),
                arma::vec{0, 2, 2, gap, 4}));

  check_refused(ErrorCode::too_few_nodes, "the data have 1",
                [&] { differentiate(1.0, field.col(1), 1, skip); });
  check_refused(ErrorCode::invalid_argument, "at index 5", [&] {
    differentiate(arma::vec{0, 1, 2, 3, 4, 2}, y, 1, skip);
  });
  check_refused(ErrorCode::not_finite, "index 1 is inf", [&] {
    differentiate(1.0, arma::vec{gap, arma::datum::inf, 2, 3}, 1, skip);
  });
  arma::vec longer = arma::regspace(0, 99);
  longer[50] = gap;
  check_refused(ErrorCode::not_finite, "index 50 is nan; set gaps",
                [&] { differentiate(1.0, longer, 1); });
  check_refused(ErrorCode::duplicate_nodes, "the spacing is 0", [&] { differentiate(0.0, y, 1); });
}

}  // namespace fdw::test
