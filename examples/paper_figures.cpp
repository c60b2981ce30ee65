// Redraws the ten panels of Navarrete and Viswanath, "Accuracy and stability of inversion of power
// series", and prints the values that docs/paper.md quotes.
//
//   example_paper_figures [FOLDER [svg | png | pdf]]
#include <cmath>
#include <cstdio>
#include <fdweights/analysis/digits.hpp>
#include <fdweights/plot/series_plots.hpp>
#include <fdweights/series.hpp>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace {

using fdw::Mpfr;
using fdw::plot::Panel;
using fdw::plot::Style;
using Precise = std::vector<Mpfr>;

const fdw::Precision precision = fdw::Precision::from_digits(100);
constexpr std::size_t terms = 101;

std::vector<double> rounded(const Precise& values) {
  std::vector<double> result;
  for (const Mpfr& value : values) result.push_back(fdw::to_double(value));
  return result;
}

Precise moduli(Precise values) {
  for (Mpfr& value : values) value = abs(value);
  return values;
}

/// Relative errors from the true result, which hold the rounding of the input too.
fdw::plot::Series true_errors(const std::string& label, const std::vector<double>& found,
                              const Precise& truth, Style style = Style::lines) {
  Precise errors;
  for (std::size_t k = 0; k < truth.size(); ++k) {
    const Mpfr error = abs(Mpfr(found[k], precision) - truth[k]);
    const bool exact = error < ldexp(abs(truth[k]), -300);  // but for the reference's own error
    errors.push_back(exact ? 0 : error);
  }
  return fdw::plot::relative_curve(label, errors, moduli(truth), style);
}

Panel titled(const std::string& title, Panel panel) {
  panel.title = title;
  return panel;
}

Panel deflating_a_power() {
  const Mpfr root = sqrt(Mpfr(2, precision));
  const double stored = fdw::to_double(root);
  const std::vector<double> power = rounded(fdw::polynomial_from_roots(Precise(100, root)));
  const Precise truth = fdw::polynomial_from_roots(Precise(99, root));
  const auto errors = [&](const std::string& label, fdw::Direction direction) {
    return true_errors(label, fdw::deflate(power, stored, {direction}).quotient, truth);
  };
  const auto product = fdw::polynomial_from_roots(std::vector<double>(99, stored));
  return fdw::plot::error_panel({errors("forward", fdw::Direction::forward),
                                 errors("backward", fdw::Direction::backward),
                                 errors("composite", fdw::Direction::composite),
                                 true_errors("product of 99 factors", product, truth)});
}

Panel deflating_chebyshev() {
  Precise lower{1}, chebyshev{0, Mpfr(1, precision)};
  for (int n = 2; n <= 100; ++n) {
    Precise next = fdw::multiply<Mpfr>({0, 2}, chebyshev, n + 1);
    for (std::size_t k = 0; k < lower.size(); ++k) next[k] -= lower[k];
    lower = std::exchange(chebyshev, next);
  }
  const auto errors = [&](int k, const std::string& name, fdw::Direction direction) {
    const Mpfr root = cos(Mpfr::pi(precision) * (2 * k - 1) / 200);
    const auto found = fdw::deflate(rounded(chebyshev), fdw::to_double(root), {direction});
    return true_errors("root " + std::to_string(k) + ", " + name, found.quotient,
                       fdw::deflate(chebyshev, root).quotient);
  };
  return fdw::plot::error_panel({errors(3, "forward", fdw::Direction::forward),
                                 errors(53, "forward", fdw::Direction::forward),
                                 errors(53, "composite", fdw::Direction::composite)});
}

Panel inverting_a_polynomial(const Precise& roots) {
  const Precise polynomial = fdw::polynomial_from_roots(roots);
  const Precise truth = fdw::invert(polynomial, terms);
  const Precise bound = fdw::asymptotic_bound(fdw::given_roots(roots), 0x1p-53, terms);
  return fdw::plot::error_panel(
      {true_errors("error", fdw::invert(rounded(polynomial), terms), truth),
       fdw::plot::relative_curve("asymptotic bound", bound, moduli(truth))});
}

Panel inverting_an_example(const std::string& name) {
  const std::vector<double> series = fdw::example_series(name, terms);
  const fdw::InversionBounds bounds = fdw::inversion_bounds(series, terms);
  for (std::size_t k = 0; k < terms; ++k) {
    if (bounds.error[k] > bounds.rounding[k]) throw std::logic_error(name + " exceeds its bound");
  }
  Panel panel = fdw::plot::error_panel(bounds);
  const Precise truth =
      fdw::invert(fdw::to_mpfr(fdw::exact_example_series(name, terms), precision), terms);
  panel.series.push_back(
      true_errors("from true series", fdw::invert(series, terms), truth, Style::points));
  return panel;
}

std::vector<Panel> figure_2_1() {
  return {titled("(a) Deflating (x − √2)¹⁰⁰", deflating_a_power()),
          titled("(b) Deflating T₁₀₀", deflating_chebyshev())};
}

std::vector<Panel> figure_2_2() {
  const Mpfr root_two = sqrt(Mpfr(2, precision));
  Precise geometric{root_two / 4}, arithmetic{root_two};
  while (geometric.size() < 13) {
    geometric.push_back(geometric.back() * root_two);
    arithmetic.push_back(arithmetic.back() + root_two);
  }
  const auto sets = [](const Precise& roots) {
    return fdw::plot::pseudozero_panel(
        fdw::given_roots(roots),
        {.levels = {1e-9, 1e-7, 1e-5, 1e-3}, .window = fdw::plot::Window{-3, 33, -12, 12}});
  };
  return {titled("(a) Pseudozeros, roots 2^(j/2)", sets(geometric)),
          titled("(b) Inverse series, roots 2^(j/2)", inverting_a_polynomial(geometric)),
          titled("(c) Pseudozeros, roots j√2", sets(arithmetic)),
          titled("(d) Inverse series, roots j√2", inverting_a_polynomial(arithmetic))};
}

std::vector<Panel> figure_3_1() {
  return {titled("(a) exp(x)", inverting_an_example("exp")),
          titled("(b) cos(x)", inverting_an_example("cos")),
          titled("(c) randn", inverting_an_example("randn")),
          titled("(d) 1 + log(1 + x)", inverting_an_example("log"))};
}

void print_values(const Panel& panel) {
  if (!panel.y.log) return;
  std::printf("%s\n", panel.title.c_str());
  for (const fdw::plot::Series& curve : panel.series) {
    std::printf("  %-24s", curve.label.c_str());
    double largest = 0;
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      const int k = static_cast<int>(curve.x[i]);
      if (k == 2 || k == 50 || k == 98) std::printf("k = %d: %.1e   ", k, curve.y[i]);
      largest = std::fmax(largest, curve.y[i]);
    }
    std::printf("largest: %.1e\n", largest);
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::string folder = argc > 1 ? argv[1] : ".";
  const std::string extension = argc > 2 ? argv[2] : "svg";
  const auto draw = [&](const std::string& number, const std::vector<Panel>& panels) {
    for (const Panel& panel : panels) print_values(panel);
    if (!fdw::plot::available()) return;
    fdw::plot::save({.panels = panels}, folder + "/paper-" + number + "." + extension);
  };
  try {
    draw("2-1", figure_2_1());
    draw("2-2", figure_2_2());
    draw("3-1", figure_3_1());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
  if (!fdw::plot::available()) std::puts("Install gnuplot to draw the figures.");
}
