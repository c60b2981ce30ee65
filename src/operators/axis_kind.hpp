// What a kind of axis operator must provide: its description, and its action on many lines.
#pragma once

#include <concepts>
#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "operators/lines.hpp"

namespace fdw::detail {

struct RowRange {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// What BasicAxisOperator reports, and what the users of a kind may rely on.
struct AxisFacts {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t width = columns;
  int order = 0;
  int accuracy = 0;
  int inner_accuracy = accuracy;
  std::optional<double> period = std::nullopt;
  Closure closure = Closure::one_sided;
  /// Whether each row is a stencil of at most max_width nodes, which a sweep can apply to a part
  /// of a line. Other kinds need all of a line before they can give any of its result.
  bool local = false;
  /// Rows that are known to hold one stencil, each a node further on and none wrapping round.
  RowRange shared_rows = {};
};

class AxisKind {
 public:
  virtual ~AxisKind() = default;

  [[nodiscard]] const AxisFacts& facts() const { return facts_; }

  /// The lines are not empty, and have the operator's shape.
  virtual void apply(const Lines& lines) const = 0;
  /// By default the rows are found by applying the operator to the identity.
  virtual void visit_rows(RowRange range, const RowVisitor& visit) const;
  /// Nothing, unless the kind knows a better way than through its rows.
  [[nodiscard]] virtual std::optional<BasicAxisOperator> transpose() const { return std::nullopt; }
  /// Asked only of a kind whose closure is Closure::sbp.
  [[nodiscard]] virtual std::vector<double> norm() const { return {}; }

 protected:
  explicit AxisKind(const AxisFacts& facts = {}) : facts_(facts) {}
  AxisKind(const AxisKind&) = default;

  AxisFacts facts_;
};

/// Visits rows of a dense matrix.
void visit_matrix_rows(MatrixView<const double> matrix, const RowVisitor& visit);

struct AxisAccess {
  template <std::derived_from<AxisKind> Kind, class... Arguments>
  static BasicAxisOperator make(Arguments&&... arguments) {
    return BasicAxisOperator(std::make_shared<Kind>(std::forward<Arguments>(arguments)...));
  }

  template <std::derived_from<AxisKind> Kind = AxisKind>
  static const Kind& kind(const BasicAxisOperator& d) {
    return dynamic_cast<const Kind&>(*d.kind_);
  }

  /// The kind, to be changed: it is cloned first if other operators share it.
  template <std::derived_from<AxisKind> Kind>
  static Kind& own_kind(BasicAxisOperator& d) {
    if (d.kind_.use_count() > 1) d.kind_ = kind<Kind>(d).clone();
    // Taking a share orders the change after the reads of any thread that has just dropped one.
    return dynamic_cast<Kind&>(*std::shared_ptr(d.kind_));
  }
};

inline const AxisFacts& facts_of(const BasicAxisOperator& d) { return AxisAccess::kind(d).facts(); }
inline RowRange shared_rows(const BasicAxisOperator& d) { return facts_of(d).shared_rows; }

}  // namespace fdw::detail
