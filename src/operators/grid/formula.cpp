#include "operators/grid/formula.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <functional>
#include <limits>
#include <map>

#include <utility>

#include "operators/axis_kind.hpp"

namespace fdw::detail {
namespace {

/// Zero goes with a result of any shape.
bool is_plain_zero(const Term& term) {
  return term.factor == 0.0 && term.pointwise() && term.fields.empty();
}

void add_term(Sum& sum, const Term& term) {
  const auto twin = std::ranges::find_if(sum, [&](const Term& other) {
    return other.same_derivative(term) && other.fields == term.fields;
  });
  if (twin == sum.end()) {
    sum.push_back(term);
  } else {
    twin->factor += term.factor;
  }
}

/// Whether the factor can join those of the terms. If a product would underflow, the two are
/// applied one after the other, which gives whatever result is in range.
bool folds_into(std::complex<double> factor, const Sum& sum) {
  return std::ranges::none_of(sum, [&](const Term& term) {
    return factor != 0.0 && term.factor != 0.0 &&
           std::abs(factor * term.factor) < std::min({std::numeric_limits<double>::min(),
                                                      std::abs(factor), std::abs(term.factor)});
  });
}

/// Puts a formula together from others, and holds whatever they have in common once.
class FormulaBuilder {
 public:
  explicit FormulaBuilder(std::size_t inputs) : formula_{inputs} {}

  /// Starts from an operator's nodes, which are known to have nothing in common.
  explicit FormulaBuilder(const Formula& first) : formula_{1, first.nodes} {
    first.for_each_term([this](const Term& term) {
      for (const FieldPointer& field : term.fields) fields_.emplace(field, field);
      if (term.stencil) stencils_.emplace(term.stencil, term.stencil);
      if (term.whole) wholes_.emplace(term.whole, term.whole);
    });
  }

  /// Takes in an operator's nodes, acting on the terms of `input`, and gives those of its result.
  Sum adopt(const Formula& op, const Sum& input) {
    // If the input is only multiplied, it needs no node: (d a) d is then as quick as d (a d).
    std::size_t readers = 0;
    bool only_multiplied = true;
    op.for_each_term([&](const Term& term) {
      if (term.source != 0) return;
      only_multiplied = ++readers == 1 && term.pointwise() && folds_into(term.factor, input);
    });
    std::vector<std::size_t> sources{only_multiplied ? 0 : source_for(input)};
    const auto adopted = [&](const Sum& given) {
      Sum sum;
      for (Term term : given) {
        if (term.source == 0 && only_multiplied) {
          for (const Term& product : multiplied(term, input)) add_term(sum, product);
          continue;
        }
        term.source = sources[term.source];
        share_parts(term);
        add_term(sum, term);
      }
      return sum;
    };
    for (const Sum& node : op.nodes) sources.push_back(source_for(adopted(node)));
    return adopted(op.results[0]);
  }

  std::size_t source_for(Sum sum) {
    if (sum.size() == 1 && sum[0] == Term{.source = sum[0].source}) return sum[0].source;
    std::vector<Sum>& nodes = formula_.nodes;
    const auto index = static_cast<std::size_t>(std::ranges::find(nodes, sum) - nodes.begin());
    if (index == nodes.size()) nodes.push_back(std::move(sum));
    return formula_.inputs + index;
  }

  /// Multiplies each term on the left by the factor and the fields of `multiplier`.
  Sum multiplied(const Term& multiplier, const Sum& sum) {
    std::map<std::pair<FieldPointer, FieldPointer>, FieldPointer> products;
    Sum result;
    for (Term term : sum) {
      term.factor *= multiplier.factor;
      for (const FieldPointer& field : multiplier.fields) {
        const auto absorbs = [&](FieldPointer& other) {
          const auto [known, fresh] = products.try_emplace({field, other});
          if (fresh) known->second = CoefficientField::product(*field, *other);
          if (known->second) other = known->second;
          return known->second != nullptr;
        };
        if (std::ranges::none_of(term.fields, absorbs)) term.fields.push_back(field);
      }
      share_parts(term);
      add_term(result, term);
    }
    return result;
  }

  void add_result(Sum sum) {
    const Term first = sum.front();
    std::erase_if(sum,
                  [&](const Term& t) { return is_plain_zero(t) && t.source < formula_.inputs; });
    if (sum.empty()) sum.push_back(first);
    formula_.results.push_back(std::move(sum));
  }

  Formula finish() { return std::move(formula_); }

 private:
  template <class Part>
  using Shared = std::map<std::shared_ptr<const Part>, std::shared_ptr<const Part>>;

  template <class Part, class Equal>
  static void share(Shared<Part>& known, std::shared_ptr<const Part>& part, Equal equal) {
    if (!part) return;
    if (!known.contains(part)) {
      const auto twin = std::ranges::find_if(known, [&](const auto& other) {
        return other.first == other.second && equal(*other.first, *part);
      });
      known.emplace(part, twin == known.end() ? part : twin->second);
    }
    part = known[part];
  }

  void share_parts(Term& term) {
    for (FieldPointer& field : term.fields) share(fields_, field, std::equal_to<>());
    share(stencils_, term.stencil, std::equal_to<AxisStencil>());
    share(wholes_, term.whole, [](const BasicAxisOperator& a, const BasicAxisOperator& b) {
      return &AxisAccess::kind(a) == &AxisAccess::kind(b);
    });
    if (term.stencil && term.axis == 0) term.stencil->prepare();
  }

  Formula formula_;
  Shared<CoefficientField> fields_;
  Shared<TabledStencil> stencils_;
  Shared<BasicAxisOperator> wholes_;
};

/// The operator's one term, if all that it does is to multiply by a number and arrays.
const Term* as_multiplier(const Formula& op) {
  const Sum& sum = op.results[0];
  return op.nodes.empty() && sum.size() == 1 && sum[0].pointwise() ? sum.data() : nullptr;
}

}  // namespace

Formula formula_of(Term term) {
  if (!term.whole) return {1, {}, {{std::move(term)}}};
  return {1, {{std::move(term)}}, {{Term{.source = 1}}}};
}

Formula formula_of(std::complex<double> number) {
  for (const double part : {number.real(), number.imag()}) {
    if (std::isfinite(part)) continue;
    fail(ErrorCode::not_finite, "a coefficient is ", part, "; give finite coefficients");
  }
  return formula_of(Term{number});
}

Formula sum_of(const Formula& a, const Formula& b) {
  FormulaBuilder builder(a);
  Sum sum = a.results[0];
  for (const Term& term : builder.adopt(b, {Term{}})) add_term(sum, term);
  builder.add_result(std::move(sum));
  return builder.finish();
}

Formula product_of(const Formula& a, const Formula& b) {
  const Term* right = as_multiplier(b);
  const bool scales = right && right->fields.empty() && folds_into(right->factor, a.results[0]);
  FormulaBuilder builder(scales ? a : b);
  builder.add_result(scales ? builder.multiplied(*right, a.results[0])
                            : builder.adopt(a, b.results[0]));
  return builder.finish();
}

Formula system_of(std::span<const Formula* const> blocks, std::size_t inputs) {
  FormulaBuilder builder(inputs);
  for (std::size_t row = 0; row < blocks.size() / inputs; ++row) {
    // A row of zeros takes the shape of the field on its diagonal.
    Sum sum{{.factor = 0, .source = std::min(row, inputs - 1)}};
    for (std::size_t input = 0; input < inputs; ++input) {
      for (const Term& term :
           builder.adopt(*blocks[row * inputs + input], {Term{.source = input}})) {
        add_term(sum, term);
      }
    }
    builder.add_result(std::move(sum));
  }
  return builder.finish();
}

}  // namespace fdw::detail
