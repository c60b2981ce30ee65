// Lists of values in an options struct, which may outlive the expression that filled it in.
#pragma once

#include <concepts>
#include <initializer_list>
#include <memory>
#include <optional>
#include <ranges>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace fdw {
namespace detail {

/// An expression of a matrix library, such as x + 0.5, that can be turned into values of type T.
template <class Source, class T>
concept Evaluates = requires(const Source& source) { std::span<const T>(source.eval()); };

/// `View` is a span of T, or an optional one. It refers to a named container or to a span, as it
/// always would, but holds a copy of a temporary, an expression or a braced list.
template <class T, class View>
class Kept : public View {
 public:
  Kept() = default;
  Kept(std::span<const T> values) : View(values) {}
  Kept(std::initializer_list<T> values) { keep({values.begin(), values.size()}); }

  template <class Source>
    requires(!std::same_as<std::remove_cvref_t<Source>, Kept> &&
             (std::convertible_to<Source, View> || Evaluates<Source, T>))
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): the constraint excludes copies
  Kept(Source&& source) {
    if constexpr (!std::convertible_to<Source, View>) {
      keep(source.eval());
    } else {
      static_cast<View&>(*this) = View(source);
      constexpr bool lasts = std::is_lvalue_reference_v<Source> ||
                             std::ranges::borrowed_range<Source> || std::same_as<Source, View>;
      const std::optional<std::span<const T>> values = static_cast<const View&>(*this);
      if (!lasts && values) keep(*values);
    }
  }

 private:
  void keep(std::span<const T> values) {
    copy_ = std::make_shared<const std::vector<T>>(values.begin(), values.end());
    static_cast<View&>(*this) = std::span<const T>(*copy_);
  }

  std::shared_ptr<const std::vector<T>> copy_;
};

}  // namespace detail

/// A span that copies temporaries and braced lists, and refers to anything else.
template <class T>
using KeptValues = detail::Kept<T, std::span<const T>>;
/// The same, as a std::optional.
template <class T>
using OptionalValues = detail::Kept<T, std::optional<std::span<const T>>>;

}  // namespace fdw
