#include "cli/commands/weno_code.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "cli/arithmetic.hpp"
#include "cli/commands/stencil_code.hpp"
#include "kernels/cells/weno.hpp"

namespace fdw::cli {
namespace {

constexpr std::string_view weno_in_c = R"(#include <math.h>

{comment}double weno{n}(const double u[{n}]) {{
{arrays}
  double v[{n}], unit = {root};
  for (int j = 0; j < {n}; ++j) unit += fabs(u[j] - u[{m}]);
  if (unit == 0) return u[{m}];
  for (int j = 0; j < {n}; ++j) v[j] = (u[j] - u[{m}]) / unit;

  double value[{k}] = {{0}}, beta[{k}], scale = 0;
  for (int r = 0; r < {k}; ++r) {{
    for (int j = 0; j < {k}; ++j) value[r] += stencils[{k} * r + j] * v[r + j];
    beta[r] = {epsilon};
    for (int l = 0; l < {m}; ++l) {{
      double term = 0;
      for (int j = 0; j < {k}; ++j) term += squares[{k} * ({m} * r + l) + j] * v[r + j];
      beta[r] += factors[l] * term * term;
    }}
    scale += beta[r];
  }}

  const double top = {top};
  double sum[{groups}] = {{0}}, total[{groups}] = {{0}};
  for (int r = 0; r < {k}; ++r) {{
    const double ratio = top / (beta[r] + {floor} * scale);
    for (int g = 0; g < {groups}; ++g) {{
      const double weight = ideal[{k} * g + r] * pow({base}ratio * ratio, {power});
      sum[g] += weight * value[r];
      total[g] += weight;
    }}
  }}
  return u[{m}] + unit * ({step});
}}
)";

constexpr std::string_view weno_in_fortran = R"(module weno{n}_reconstruction
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private
  public :: weno{n}
{arrays}contains
{comment}  pure real(real64) function weno{n}(u)
    real(real64), intent(in) :: u({n})
    real(real64) :: v({n}), value(0:{m}), beta(0:{m}), ratio(0:{m}), weight(0:{m})
    real(real64) :: blend({groups}), unit, scale, top
    integer :: r, l, g, first
    weno{n} = u({k})
    unit = {root} + sum(abs(u - u({k})))
    if (unit <= 0) return
    v = (u - u({k})) / unit

    do r = 0, {m}
      value(r) = dot_product(stencils({k} * r + 1:{k} * r + {k}), v(r + 1:r + {k}))
      beta(r) = {epsilon}
      do l = 1, {m}
        first = {k} * ({m} * r + l - 1)
        beta(r) = beta(r) + factors(l) * dot_product(squares(first + 1:first + {k}), v(r + 1:r + {k}))**2
      end do
    end do
    scale = sum(beta)

    top = {top}
    ratio = top / (beta + {floor} * scale)
    do g = 1, {groups}
      weight = ideal({k} * (g - 1) + 1:{k} * g) * ({base}ratio**2)**{power}
      blend(g) = sum(weight * value) / sum(weight)
    end do
    weno{n} = u({k}) + unit * ({step})
  end function
end module
)";

constexpr std::string_view weno_in_python = R"({comment}def weno{n}(u):
{arrays}
    if len(u) != {n}:
        raise ValueError("weno{n} takes the averages of {n} cells")
    unit = {root} + sum(abs(a - u[{m}]) for a in u)
    if unit == 0:
        return u[{m}]
    v = [(a - u[{m}]) / unit for a in u]

    def dot(table, row, values):
        return sum(table[{k} * row + j] * values[j] for j in range({k}))

    value = [dot(stencils, r, v[r:]) for r in range({k})]
    beta = [{epsilon}] * {k}
    for r in range({k}):
        for i in range({m}):
            beta[r] += factors[i] * dot(squares, {m} * r + i, v[r:]) ** 2
    scale = sum(beta)

    top = {top}
    ratio = [top / (b + {floor} * scale) for b in beta]
    boost = [({base}q**2) ** {power} for q in ratio]
    boosted = [b * p for b, p in zip(boost, value)]
    blend = [dot(ideal, g, boosted) / dot(ideal, g, boost) for g in range({groups})]
    return u[{m}] + unit * ({step})
)";

/// What differs among the languages, beside the function's text.
struct WenoDialect {
  std::string_view function;
  std::string_view comment_mark;
  std::string_view contrast;  ///< of the first indicator and that of index {0}
  std::string_view first_blend;
  std::string_view second_blend;
};

WenoDialect weno_dialect(Language language) {
  if (language == Language::c) {
    return {weno_in_c, "//", "fabs(beta[0] - beta[{0}])", "sum[0] / total[0]", "sum[1] / total[1]"};
  }
  if (language == Language::fortran) {
    return {weno_in_fortran, "  !", "abs(beta(0) - beta({0}))", "blend(1)", "blend(2)"};
  }
  return {weno_in_python, "#", "abs(beta[0] - beta[{0}])", "blend[0]", "blend[1]"};
}

std::string weno_array(std::string_view name, std::span<const Rational> values, Language language) {
  const std::vector<io::Numeral> numerals = fractions(values);
  if (language == Language::c) {
    return fmt::format("  static const double {}[{}] = {{\n{}}};\n", name, values.size(),
                       literal_lines(numerals, language, ""));
  }
  if (language == Language::python) {
    std::string text = fmt::format("    {} = (\n    ", name);
    for (const char c : literal_lines(numerals, language, "")) {
      text += c == '\n' ? std::string("\n    ") : std::string(1, c);
    }
    return text + "\n    )\n";
  }
  // A statement of Fortran may have 255 more lines, so a long array is joined from its halves.
  const std::string head =
      fmt::format("  real(real64), parameter :: {}({}) = [", name, values.size());
  if (values.size() < 255)
    return head + " &\n" + literal_lines(numerals, language, " &") + "\n  ]\n";
  return weno_array(fmt::format("{}1", name), values.first(values.size() / 2), language) +
         weno_array(fmt::format("{}2", name), values.subspan(values.size() / 2), language) +
         fmt::format("{0}{1}1, {1}2]\n", head, name);
}

std::vector<Rational> row_after_row(std::span<const Matrix<Rational>> matrices) {
  std::vector<Rational> entries;
  for (const Matrix<Rational>& m : matrices) {
    for (std::size_t j = 0; j < m.rows() * m.columns(); ++j) {
      entries.push_back(m(j / m.columns(), j % m.columns()));
    }
  }
  return entries;
}

std::string weno_comment(std::size_t cells, double place, const WenoOptions& options, bool split,
                         std::string_view mark) {
  const std::string point = place == 0   ? "at the first edge of"
                            : place == 1 ? "at the last edge of"
                                         : fmt::format("{:.6g} of the way through", place);
  std::string text = fmt::format(
      "{0} From the averages u of {1} cells, the value {2} the middle one.\n{0} {3}, {4}.\n", mark,
      cells, point, options.blend == Blend::z ? "WENO-Z" : "Jiang and Shu's WENO",
      options.epsilon ? fmt::format("with epsilon = {}", *options.epsilon)
                      : "free of the data's units");
  if (split)
    text += fmt::format("{} The ideal weights are the difference of two positive sets.\n", mark);
  return text;
}

}  // namespace

std::string weno_code(const WenoTable<Rational>& table, double place, const WenoOptions& options,
                      Language language) {
  const WenoDialect dialect = weno_dialect(language);
  const std::size_t k = table.ideal.size();
  const auto literal = [&](double x) { return double_literal(detail::shortest_text(x), language); };

  // Weights of both signs could sum to zero. Shi, Hu and Shu blend two positive sets instead.
  const bool split = table.has_negative_weights();
  std::vector<Rational> ideal = table.ideal;
  std::string step(dialect.first_blend);
  if (split) {
    Rational excess = 0;
    for (std::size_t r = 0; r < k; ++r) {
      ideal.emplace_back((3 * abs(table.ideal[r]) - table.ideal[r]) / 2);
      ideal[r] += ideal.back();
      excess += ideal.back();
    }
    step = fmt::format("{0} + {1} * ({0} - {2})", step, literal(to_double(excess)),
                       dialect.second_blend);
  }

  const std::string root = literal(std::sqrt(options.epsilon.value_or(0)));
  std::string top = fmt::format(fmt::runtime(dialect.contrast), k - 1);
  if (!options.epsilon) top = fmt::format("{} + {} * scale", top, literal(0x1p-26));
  return fmt::format(
      fmt::runtime(dialect.function), fmt::arg("n", 2 * k - 1), fmt::arg("k", k),
      fmt::arg("m", k - 1), fmt::arg("groups", ideal.size() / k),
      fmt::arg("comment", weno_comment(2 * k - 1, place, options, split, dialect.comment_mark)),
      fmt::arg("arrays", weno_array("stencils", row_after_row({&table.stencils, 1}), language) +
                             weno_array("ideal", ideal, language) +
                             weno_array("squares", row_after_row(table.squares), language) +
                             weno_array("factors", table.factors, language)),
      fmt::arg("root", root),
      fmt::arg("epsilon",
               options.epsilon ? fmt::format("({0} / unit) * ({0} / unit)", root) : root),
      fmt::arg("top", options.blend == Blend::z ? top : "scale"),
      fmt::arg("base", options.blend == Blend::z ? "1 + " : ""),
      fmt::arg("power", options.blend == Blend::z && k >= detail::steep_weno_stencils ? 2 : 1),
      fmt::arg("floor", literal(0x1p-106)), fmt::arg("step", step));
}

}  // namespace fdw::cli
