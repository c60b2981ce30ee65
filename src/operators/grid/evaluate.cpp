#include "operators/grid/evaluate.hpp"

#include <algorithm>
#include <cstring>
#include <fdweights/support/error.hpp>
#include <map>
#include <memory_resource>
#include <vector>

#include "operators/grid/checks.hpp"
#include "operators/grid/sweep.hpp"
#include "operators/grid/whole_lines.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw::detail {
namespace {

/// Most nodes stay in the cache, within the sweep that needs them. Only those that go into or come
/// out of an operator on whole lines, or are needed far away, are stored in arrays.
class Evaluation {
 public:
  Evaluation(const Formula& formula, std::span<const GridValues> values,
             std::span<const Extents> shapes, const SweepTuning& tuning,
             std::pmr::memory_resource* memory)
      : formula_(formula),
        shapes_(shapes),
        tuning_(tuning),
        type_(values[0].view()),
        arrays_(formula.sources(), nullptr, memory),
        needs_(formula.sources(), memory),
        loans_(memory) {
    for (std::size_t k = 0; k < values.size(); ++k) arrays_[k] = values[k].view().data;
    find_needs();
  }

  void run(std::span<const SweepOutput> outputs) {
    const SweepOutput& first = outputs[0];
    const std::size_t last = formula_.sources() - 1;
    const bool is_last_node = outputs.size() == 1 && last >= formula_.inputs &&
                              needs_[last].stored && first.sum->size() == 1 &&
                              first.sum->front() == Term{.source = last} && first.scale == 1.0 &&
                              first.keep == 0.0;
    for (std::size_t source = formula_.inputs; source <= last; ++source) {
      if (!needs_[source].stored) continue;
      if (source == last && is_last_node) return store(source, first.data);
      const std::size_t bytes = shapes_[source].size() * entry_bytes(type_);
      void* array =
          loans_.try_emplace(source, formula_.arrays, bytes).first->second.entries().data();
      store(source, array);
      arrays_[source] = array;
      std::erase_if(loans_, [&](const auto& loan) { return needs_[loan.first].until <= source; });
    }
    sweep_to(outputs);
  }

 private:
  struct Need {
    bool stored = false;
    std::size_t halo = 0;   ///< how far away the sweep that computes it reads it
    std::size_t until = 0;  ///< the last stored node that needs it, or past them all for a result
  };

  void find_needs() {
    const auto pass_on = [&](const Sum& sum, const Need& reader) {
      for (const Term& term : sum) {
        Need& need = needs_[term.source];
        need.stored = need.stored || term.whole;
        need.halo =
            std::max(need.halo, reader.halo + 1 + (term.stencil ? term.stencil->spread() : 0));
        need.until = std::max(need.until, reader.until);
      }
    };
    for (const Sum& sum : formula_.results) pass_on(sum, {.until = formula_.sources()});
    for (std::size_t source = formula_.sources(); source-- > formula_.inputs;) {
      Need& need = needs_[source];
      const Sum& sum = formula_.node(source);
      need.stored = need.stored || sum[0].whole || need.halo > tuning_.widest_halo;
      pass_on(sum, need.stored ? Need{.until = source} : need);
    }
  }

  void store(std::size_t source, void* array) {
    const Sum& sum = formula_.node(source);
    if (const Term& term = sum[0]; term.whole) {
      ArrayView values = type_;
      values.data = arrays_[term.source];
      values.extents = shapes_[term.source];
      return apply_to_whole_lines(*term.whole, term.axis, array, values, formula_.arrays);
    }
    const SweepOutput output{&sum, array, shapes_[source]};
    sweep_to({&output, 1});
  }

  void sweep_to(std::span<const SweepOutput> outputs) const {
    sweep({formula_, shapes_, arrays_, outputs, type_.single_precision, type_.complex ? 2U : 1U},
          tuning_);
  }

  const Formula& formula_;
  std::span<const Extents> shapes_;
  const SweepTuning& tuning_;
  ArrayView type_;
  std::pmr::vector<const void*> arrays_;
  std::pmr::vector<Need> needs_;
  std::pmr::map<std::size_t, ScratchPool::Loan<std::byte>> loans_;
};

/// Whether writing to the array would change something that the formula reads.
bool is_also_read(const ArrayView& array, const Formula& formula,
                  std::span<const GridValues> values) {
  bool read = std::ranges::any_of(
      values, [&](const GridValues& field) { return arrays_overlap(array, field.view()); });
  formula.for_each_term([&](const Term& term) {
    for (const FieldPointer& field : term.fields) {
      read = read || (field->changes() && arrays_overlap(array, field->view()));
    }
  });
  return read;
}

void require_one_type(const ArrayView& array, const ArrayView& first) {
  if (array.single_precision == first.single_precision && array.complex == first.complex) return;
  fail(ErrorCode::invalid_argument,
       "the arrays have entries of different types; give all the fields and results one type");
}

void require_results_fit(const Formula& formula, std::span<const GridResult> results,
                         std::span<const GridValues> values, std::span<const Extents> wanted,
                         const ApplyOptions& options) {
  if (results.size() != wanted.size()) {
    fail(ErrorCode::shape_mismatch, "there are ", results.size(), " results; give ", wanted.size(),
         ", one for each row of the system");
  }
  for (std::size_t k = 0; k < results.size(); ++k) {
    const ArrayView result = results[k].view();
    require_one_type(result, values[0].view());
    for (std::size_t other = 0; other < k; ++other) {
      if (!results[k].shares_storage(results[other]) &&
          !arrays_overlap(result, results[other].view()))
        continue;
      fail(ErrorCode::invalid_argument, "results ", other, " and ", k,
           " overlap; give each an array of its own");
    }
    if (result.extents == wanted[k]) continue;
    const char* obstacle = options.keep != 0.0                     ? "is to be kept"
                           : !results[k].can_become(wanted[k])     ? "cannot be resized"
                           : is_also_read(result, formula, values) ? "is also read"
                                                                   : nullptr;
    if (!obstacle) continue;
    fail(ErrorCode::shape_mismatch, "result ", k, " is ", shape_text(result.extents), " and ",
         obstacle, "; make it ", shape_text(wanted[k]));
  }
}

}  // namespace

void apply_formula(const Formula& formula, std::span<const GridResult> results,
                   std::span<const GridValues> values, const ApplyOptions& options,
                   const SweepTuning& tuning) {
  const FloatingPointScope scope;
  StackArena<4096> arena;
  std::pmr::vector<Extents> inputs(arena.get());
  for (const GridValues& field : values) {
    require_one_type(field.view(), values[0].view());
    inputs.push_back(field.view().extents);
  }
  const std::pmr::vector<Extents> shapes = shapes_in(formula, inputs, arena.get());
  const std::span wanted = std::span(shapes).subspan(formula.sources());
  const ArrayView type = values[0].view();
  require_numbers_suit(formula, options, type.single_precision, type.complex);
  require_results_fit(formula, results, values, wanted, options);

  // A result that is also read is computed on the side, and copied back at the end.
  std::pmr::map<std::size_t, ScratchPool::Loan<std::byte>> aside(arena.get());
  std::pmr::vector<SweepOutput> outputs(arena.get());
  for (std::size_t k = 0; k < results.size(); ++k) {
    void* data = results[k].become(wanted[k]);
    const std::size_t bytes = wanted[k].size() * entry_bytes(type);
    if (bytes == 0) continue;
    if (is_also_read(results[k].view(), formula, values)) {
      void* copy = aside.try_emplace(k, formula.arrays, bytes).first->second.entries().data();
      data = options.keep != 0.0 ? std::memcpy(copy, data, bytes) : copy;
    }
    outputs.push_back({&formula.results[k], data, wanted[k], options.scale, options.keep});
  }
  if (outputs.empty()) return;
  Evaluation(formula, values, shapes, tuning, arena.get()).run(outputs);
  for (const auto& [k, loan] : aside) {
    std::ranges::copy(loan.entries(), static_cast<std::byte*>(results[k].become(wanted[k])));
  }
}

}  // namespace fdw::detail
