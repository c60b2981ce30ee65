// Sparse factors by SuperLU, through the calls that its versions 5 to 7 share.
//
// SuperLU prints, leaks or ends the process when an allocation fails. So the fill is counted first,
// SuperLU is told to begin with room for all of it, and every call waits on a check that the memory
// which it will ask for is there.
#include <algorithm>
#include <climits>
#include <cmath>
#include <new>
#include <numeric>
#include <random>
#include <vector>

#include "operators/boundary/row_algebra.hpp"
#include "operators/factor/fill.hpp"
#include "operators/factor/lu.hpp"
#include "operators/factor/memory.hpp"

// Last, since they define macros with everyday names.
#include <superlu/slu_ddefs.h>
#include <superlu/slu_zdefs.h>

namespace fdw::detail {
namespace {

/// SuperLU counts the bytes of its workspace in an int: about 2 * panel + 7 indices for each row,
/// and panel + 1 entries. This is the widest panel for which it can, or 0.
template <MatrixEntry T>
int super_lu_panel(std::size_t rows) {
  const auto fits = [&](std::size_t panel) {
    return (rows + 1) * std::max((2 * panel + 8) * sizeof(int_t), (panel + 2) * sizeof(T)) <
           INT_MAX;
  };
  int panel = sp_ienv(1);
  while (panel > 0 && !fits(static_cast<std::size_t>(panel))) --panel;
  return panel;
}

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
  SuperLu(const EntryRows<T>& a, Pivots pivots)
      : size_(static_cast<int>(a.rows())), column_order_(a.rows()), row_order_(a.rows()) {
    const auto rows = static_cast<double>(a.rows());
    const auto entries = static_cast<double>(a.values.size()) + rows;
    const auto require = [&](bool possible, double lower_entries) {
      if (!possible) refuse_factors(a.rows(), direct_solve_bytes<T>(entries, lower_entries));
    };
    const int panel = super_lu_panel<T>(a.rows());
    // The orderings count their work arrays in an int too.
    const double ordering = 5 * entries + 20 * rows;
    require(panel > 0 && ordering < INT_MAX, entries);
    reserve_blas_buffer();

    CompressedColumns<T> columns(a);
    NCformat store{columns.starts.back(), columns.values.data(), columns.rows.data(),
                   columns.starts.data()};
    SuperMatrix matrix{SLU_NC, entry_type, SLU_GE, size_, size_, &store};
    std::vector<int> tree(a.rows());
    superlu_options_t options{};
    set_default_options(&options);
    if (pivots == Pivots::diagonal) {
      options.ColPerm = MMD_AT_PLUS_A;
      options.SymmetricMode = YES;
      options.DiagPivotThresh = 0;
    }
    require(can_allocate({ordering * sizeof(int_t)}), entries);
    get_perm_c(options.ColPerm, &matrix, column_order_.data());

    const auto lower =
        static_cast<double>(factor_entries(a.starts, a.columns, column_order_, pivots));
    // A supernode of L also holds its triangle of U, and the indices of two of its columns.
    const double room = std::min(2 * lower, lower + rows * sp_ienv(3)) + 4 * rows + 1000;
    const double workspace = rows * ((2 * panel + 30) * sizeof(int_t) + (panel + 2) * sizeof(T));
    const double values = room * sizeof(T);
    const double indices = room * sizeof(int_t);
    require(lower < max_factor_entries && room < INT_MAX - 1000 &&
                direct_solve_bytes<T>(entries, lower) < memory_limit() &&
                can_allocate({values, values, indices, indices, workspace}),
            lower);

    SuperMatrix permuted{};
    sp_preorder(&options, &matrix, column_order_.data(), tree.data(), &permuted);
    // This count serves only to size the four arrays of the factors, at a fixed multiple of it.
    static_cast<NCPformat*>(permuted.Store)->nnz = static_cast<int_t>(room / sp_ienv(6)) + 1;
    SuperLuCounters statistics;
    GlobalLU_t memory{};
    // Relaxed supernodes would store zeros that have not been counted.
    const int relaxation = 1;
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
    // A small block comes from memory that the allocator holds already.
    const double bytes = 2.0 * size_ * sizeof(T);
    if (bytes > 0x1p16 && !can_allocate({bytes})) throw std::bad_alloc();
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

/// Whether every row has a diagonal entry that is not small beside its others.
template <MatrixEntry T>
bool has_firm_diagonal(const EntryRows<T>& a) {
  for (std::size_t i = 0; i < a.rows(); ++i) {
    double diagonal = 0;
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      if (a.columns[k] == i) diagonal = std::abs(a.values[k]);
    }
    if (!(diagonal > 1e-3 * largest_entry(row_entries(a, i)))) return false;
  }
  return true;
}

/// Whether a trial solve leaves a residual so small that refinement will remove it.
template <MatrixEntry T>
bool solves_stably(const LuFactors<T>& lu, const EntryRows<T>& a) {
  if (lu.singular()) return false;
  std::minstd_rand random;
  std::vector<T> right(a.rows());
  for (T& value : right) value = std::ldexp(static_cast<double>(random()), -31);
  std::vector<T> x = right;
  lu.solve(x, false);
  const double allowed = 0x1p-43 * largest_entry<T>(x);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const double residual = std::abs(right[i] - row_times<T>(a, i, x));
    if (!(residual <= allowed * largest_entry(row_entries(a, i)))) return false;
  }
  return std::isfinite(allowed);
}

}  // namespace

// The pattern of a grid's matrix is nearly symmetric, and minimum degree on it gives half the fill
// of an ordering that must allow for row exchanges. Most such matrices need none.
template <MatrixEntry T>
std::unique_ptr<const LuFactors<T>> sparse_lu_factors(const EntryRows<T>& a) {
  if (has_firm_diagonal(a)) {
    auto lu = std::make_unique<const SuperLu<T>>(a, Pivots::diagonal);
    if (solves_stably(*lu, a)) return lu;
  }
  return std::make_unique<const SuperLu<T>>(a, Pivots::anywhere);
}

template std::unique_ptr<const LuFactors<double>> sparse_lu_factors(const EntryRows<double>&);
template std::unique_ptr<const LuFactors<ComplexEntry>> sparse_lu_factors(
    const EntryRows<ComplexEntry>&);

}  // namespace fdw::detail
