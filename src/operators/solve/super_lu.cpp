// Sparse factors by SuperLU, through the calls that its versions 5 to 7 share.
#include <algorithm>
#include <climits>
#include <fdweights/support/error.hpp>
#include <new>
#include <numeric>
#include <vector>

#include "operators/solve/lu.hpp"

// Last, since they define macros with everyday names.
#include <superlu/slu_ddefs.h>
#include <superlu/slu_zdefs.h>

namespace fdw::detail {
namespace {

/// SuperLU begins with room for thirty times the entries, and counts that in an int.
constexpr std::size_t max_sparse_entries = 70'000'000;
static_assert(30 * max_sparse_entries < INT_MAX);

struct SuperLuCounters {
  SuperLuCounters() { StatInit(&counters); }
  SuperLuCounters(const SuperLuCounters&) = delete;
  SuperLuCounters& operator=(const SuperLuCounters&) = delete;
  ~SuperLuCounters() { StatFree(&counters); }

  SuperLUStat_t counters{};
};

/// The same matrix by columns, with every diagonal entry stored: SuperLU reports a pivot that is
/// zero, but not one that is missing.
template <MatrixEntry T>
struct CompressedColumns {
  explicit CompressedColumns(const EntryRows<T>& a) : starts(a.rows() + 1) {
    const auto each_entry = [&](auto use) {
      for (std::size_t i = 0; i < a.rows(); ++i) {
        bool has_diagonal = false;
        for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
          use(i, a.columns[k], a.values[k]);
          has_diagonal = has_diagonal || a.columns[k] == i;
        }
        if (!has_diagonal) use(i, i, T(0));
      }
    };
    each_entry([&](std::size_t, std::size_t j, const T&) { ++starts[j + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    rows.resize(static_cast<std::size_t>(starts.back()));
    values.resize(rows.size());
    std::vector<int_t> next = starts;
    each_entry([&](std::size_t i, std::size_t j, const T& value) {
      const auto place = static_cast<std::size_t>(next[j]++);
      rows[place] = static_cast<int_t>(i);
      values[place] = value;
    });
  }

  std::vector<int_t> starts;
  std::vector<int_t> rows;
  std::vector<T> values;
};

template <MatrixEntry T>
class SuperLu final : public LuFactors<T> {
 public:
  explicit SuperLu(const EntryRows<T>& a)
      : size_(static_cast<int>(a.rows())), column_order_(a.rows()), row_order_(a.rows()) {
    CompressedColumns<T> columns(a);
    NCformat store{columns.starts.back(), columns.values.data(), columns.rows.data(),
                   columns.starts.data()};
    SuperMatrix matrix{SLU_NC, entry_type, SLU_GE, size_, size_, &store};
    std::vector<int> tree(a.rows());
    superlu_options_t options{};
    set_default_options(&options);
    get_perm_c(options.ColPerm, &matrix, column_order_.data());
    SuperMatrix permuted{};
    sp_preorder(&options, &matrix, column_order_.data(), tree.data(), &permuted);

    SuperLuCounters statistics;
    GlobalLU_t memory{};
    const int panel = sp_ienv(1);
    const int relaxation = sp_ienv(2);
    for_entries<T>(dgstrf, zgstrf)(&options, &permuted, relaxation, panel, tree.data(), nullptr, 0,
                                   column_order_.data(), row_order_.data(), &lower_, &upper_,
                                   &memory, &statistics.counters, &zero_pivot_);
    Destroy_CompCol_Permuted(&permuted);
    if (zero_pivot_ < 0 || zero_pivot_ > size_) throw std::bad_alloc();
  }

  ~SuperLu() override {
    if (lower_.Store != nullptr) Destroy_SuperNode_Matrix(&lower_);
    if (upper_.Store != nullptr) Destroy_CompCol_Matrix(&upper_);
  }

  [[nodiscard]] bool singular() const override { return zero_pivot_ != 0; }

  void solve(std::span<T> x, bool transposed) const override {
    DNformat store{size_, x.data()};
    SuperMatrix right{SLU_DN, entry_type, SLU_GE, size_, 1, &store};
    SuperLuCounters statistics;
    int info = 0;
    for_entries<T>(dgstrs, zgstrs)(transposed ? TRANS : NOTRANS, &lower_, &upper_,
                                   column_order_.data(), row_order_.data(), &right,
                                   &statistics.counters, &info);
  }

 private:
  static constexpr Dtype_t entry_type = std::same_as<T, double> ? SLU_D : SLU_Z;

  int size_;
  int_t zero_pivot_ = 0;
  // A solve only reads these, but SuperLU does not declare so.
  mutable std::vector<int> column_order_;
  mutable std::vector<int> row_order_;
  mutable SuperMatrix lower_{};
  mutable SuperMatrix upper_{};
};

}  // namespace

template <MatrixEntry T>
std::unique_ptr<const LuFactors<T>> sparse_lu_factors(const EntryRows<T>& a) {
  if (a.values.size() + a.rows() > max_sparse_entries) {
    fail(ErrorCode::limit_exceeded, a.values.size(), " entries and ", a.rows(),
         " rows are past the limit of ", max_sparse_entries,
         " together for a sparse direct solve; use replace_rows and an iterative solver");
  }
  return std::make_unique<const SuperLu<T>>(a);
}

template std::unique_ptr<const LuFactors<double>> sparse_lu_factors(const EntryRows<double>&);
template std::unique_ptr<const LuFactors<ComplexEntry>> sparse_lu_factors(
    const EntryRows<ComplexEntry>&);

}  // namespace fdw::detail
