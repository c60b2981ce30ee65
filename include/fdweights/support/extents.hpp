// The shape of an array of one to three dimensions.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace fdw {

/// The sizes of an array whose first index runs fastest, as in Armadillo and Fortran.
struct FDW_API Extents {
  std::size_t rows = 1;     ///< along axis 0
  std::size_t columns = 1;  ///< along axis 1
  std::size_t slices = 1;   ///< along axis 2

  /// The size along axis 0, 1 or 2.
  std::size_t& operator[](std::size_t axis) {
    return axis == 0 ? rows : axis == 1 ? columns : slices;
  }
  /// The size along axis 0, 1 or 2.
  std::size_t operator[](std::size_t axis) const { return Extents(*this)[axis]; }

  /// The number of entries. Throws an Error if no array can be so large.
  [[nodiscard]] std::size_t size() const;

  /// Whether all three sizes agree.
  bool operator==(const Extents&) const = default;
};

namespace detail {

/// Such as "5 x 3". A single slice is not mentioned.
FDW_API std::string shape_text(const Extents& extents);
/// Refuses an array, called `what` in the message, that has not these extents' entries.
FDW_API void require_entry_count(std::string_view what, std::size_t count, const Extents& extents);
/// The extents after a rows x columns operator has acted along `axis`, if it can.
FDW_API Extents applied_extents(const Extents& extents, std::size_t axis, std::size_t rows,
                                std::size_t columns);

}  // namespace detail
}  // namespace fdw
