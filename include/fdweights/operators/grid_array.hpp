// The arrays that grid operators and systems act on, of any of their four types.
#pragma once

#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/support/extents.hpp>
#include <ranges>
#include <string_view>
#include <type_traits>

namespace fdw {
namespace detail {

/// Defined with the Armadillo front end.
template <class T>
struct ArmadilloGrid;

template <class T>
concept GridEntry = std::same_as<T, double> || std::same_as<T, float> ||
                    std::same_as<T, std::complex<double>> || std::same_as<T, std::complex<float>>;

/// A vector, matrix or cube of Armadillo's, or an expression for one.
template <class Array>
concept GridArray = requires(const Array& array) {
  typename Array::elem_type;
  array.eval().memptr();
};

/// The same, but no expression.
template <class Array>
concept StoredGridArray = GridArray<Array> && requires(const Array& array) { array.memptr(); };

/// A span, a std::vector or the like.
template <class Range>
concept GridRange = std::ranges::contiguous_range<Range> && std::ranges::sized_range<Range> &&
                    GridEntry<std::ranges::range_value_t<Range>>;

/// An array whose type is known at run time.
struct ArrayView {
  const void* data = nullptr;
  Extents extents = {};
  bool single_precision = false;
  bool complex = false;
  /// The axes along which a coefficient does not vary. Its extent there is 1.
  std::array<bool, 3> repeats = {};

  bool operator==(const ArrayView&) const = default;
};

template <GridEntry T>
ArrayView view_of_array(const T* data, const Extents& extents) {
  return {data, extents, std::same_as<decltype(std::real(T())), float>, !std::floating_point<T>};
}

/// Refuses a range, called `what` in the message, that has not these extents' entries.
template <GridRange Range>
ArrayView view_of_array(const Range& entries, const Extents& extents, std::string_view what) {
  require_entry_count(what, std::ranges::size(entries), extents);
  return view_of_array(std::ranges::data(entries), extents);
}

}  // namespace detail

/// One of the fields that a GridSystem reads. It refers to the caller's array, whose entries are
/// `double` or `float`, or complex numbers of either.
class GridValues {
 public:
  /// A vector, matrix or cube of Armadillo's.
  template <detail::StoredGridArray Array>
  GridValues(const Array& array)
      : view_(detail::ArmadilloGrid<typename Array::elem_type>::view(array)) {}
  /// A span or a std::vector. Throws an Error unless it has as many entries as the extents.
  template <detail::GridRange Range>
  GridValues(const Range& entries, const Extents& extents)
      : view_(detail::view_of_array(entries, extents, "values")) {}

  /// For the library's own use.
  [[nodiscard]] const detail::ArrayView& view() const { return view_; }

 private:
  detail::ArrayView view_;
};

/// One of the arrays that a GridSystem writes. It refers to the caller's array.
class GridResult {
 public:
  /// A vector, matrix or cube of Armadillo's, which may be resized.
  template <detail::StoredGridArray Array>
    requires(!std::is_const_v<Array>)
  GridResult(Array& array) : owner_(&array), verbs_(&verbs_for<Array>) {}
  /// A span or a std::vector. Throws an Error unless it has as many entries as the extents.
  template <detail::GridRange Range>
    requires std::ranges::borrowed_range<Range> &&
             std::ranges::output_range<Range, std::ranges::range_value_t<Range>>
  GridResult(Range&& entries, const Extents& extents)
      : view_(detail::view_of_array(entries, extents, "result")) {}

  /// For the library's own use: the array as it is now.
  [[nodiscard]] detail::ArrayView view() const { return owner_ ? verbs_->view(owner_) : view_; }
  /// For the library's own use: whether both are the same array of Armadillo's.
  [[nodiscard]] bool shares_storage(const GridResult& other) const {
    return owner_ && owner_ == other.owner_;
  }
  /// For the library's own use: whether the array can be resized to these extents.
  [[nodiscard]] bool can_become(const Extents& extents) const {
    return owner_ && verbs_->can_become(owner_, extents);
  }
  /// For the library's own use: resizes the array if need be, and gives its entries.
  [[nodiscard]] void* become(const Extents& extents) const {
    if (view().extents != extents) verbs_->resize(owner_, extents);
    return const_cast<void*>(view().data);
  }

 private:
  struct Verbs {
    detail::ArrayView (*view)(void*);
    bool (*can_become)(void*, const Extents&);
    void (*resize)(void*, const Extents&);
  };

  template <class Array, class Front = detail::ArmadilloGrid<typename Array::elem_type>>
  static constexpr Verbs verbs_for{
      [](void* array) { return Front::view(*static_cast<Array*>(array)); },
      [](void* array, const Extents& e) {
        return Front::can_become(*static_cast<Array*>(array), e);
      },
      [](void* array, const Extents& e) { Front::resize(*static_cast<Array*>(array), e); }};

  detail::ArrayView view_;
  void* owner_ = nullptr;
  const Verbs* verbs_ = nullptr;
};

}  // namespace fdw
