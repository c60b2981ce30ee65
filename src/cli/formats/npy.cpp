#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "cli/formats/arrays.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

template <detail::MessagePart... Parts>
[[noreturn]] void refuse_npy(const Source& source, const Parts&... parts) {
  detail::fail(ErrorCode::bad_file, source.name, ": ", parts...);
}

/// The header, a Python dictionary, from the value of `key` on.
std::string_view header_value(const Source& source, std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) refuse_npy(source, "the npy header has no ", key);
  return trimmed(header.substr(colon + 1));
}

struct Element {
  char kind;  ///< 'f', 'i' or 'u'
  std::size_t size;
  bool big_endian;

  /// NaN for an integer that no double holds.
  [[nodiscard]] double value(std::string_view bytes) const {
    const std::uint64_t bits = unsigned_from_bytes(bytes, big_endian);
    if (kind == 'f') {
      return size == 8 ? std::bit_cast<double>(bits)
                       : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    }
    const std::uint64_t sign = kind == 'i' ? bits & std::uint64_t{1} << (8 * size - 1) : 0;
    const std::uint64_t magnitude = sign != 0 ? 2 * sign - bits : bits;
    if (static_cast<int>(std::bit_width(magnitude)) - std::countr_zero(magnitude) > 53) return NAN;
    return sign != 0 ? -static_cast<double>(magnitude) : static_cast<double>(magnitude);
  }
};

Element element_of(const Source& source, std::string_view description) {
  const std::string_view code = description.substr(0, 5);  // as in '<f8', with its quotes
  if (code.size() < 5 || code[0] != code[4] || !is_one_of(code[1], "<>|") ||
      !is_one_of(code[2], "fiu") || !is_one_of(code[3], code[2] == 'f' ? "48" : "1248")) {
    refuse_npy(source, "the array's type is ",
               excerpt(description.substr(0, description.find(','))),
               "; save a plain array of float64, float32 or integers");
  }
  return {code[2], static_cast<std::size_t>(code[3] - '0'), code[1] == '>'};
}

std::vector<std::size_t> shape_of(const Source& source, std::string_view tuple) {
  const std::size_t close = tuple.find(')');
  if (!tuple.starts_with('(') || close == std::string_view::npos) {
    refuse_npy(source, "the npy header's shape is damaged; save the array again");
  }
  std::vector<std::size_t> shape;
  for (std::string_view extent : split(tuple.substr(1, close - 1), ',')) {
    if (extent.ends_with('L')) extent.remove_suffix(1);  // Python 2
    if (extent.empty()) continue;
    shape.push_back(static_cast<std::size_t>(
        parse_integer(extent, source.name + ": the array's length", 1, max_cells)));
  }
  if (shape.size() > 2) {
    refuse_npy(source, "the array has ", shape.size(), " dimensions; save one with one or two");
  }
  shape.resize(2, 1);
  require_cells(shape[0] * shape[1], source.name);
  return shape;
}

}  // namespace

Matrix<double> read_npy(const Source& source, bool allows_nan) {
  std::string_view rest = source.bytes;
  const auto take = [&](std::size_t count) {
    if (count > rest.size()) refuse_npy(source, "the npy file is cut short; save the array again");
    rest.remove_prefix(count);
    return std::string_view(rest.data() - count, count);
  };
  const int version = static_cast<unsigned char>(take(npy_magic.size() + 2)[npy_magic.size()]);
  if (version < 1 || version > 3) refuse_npy(source, "npy version ", version, " is not 1, 2 or 3");
  const std::string_view header = take(unsigned_from_bytes(take(version == 1 ? 2 : 4), false));
  if (header.size() > 0xFFFF) refuse_npy(source, "the npy header is too long for a plain array");
  const Element element = element_of(source, header_value(source, header, "descr"));
  const bool by_columns = header_value(source, header, "fortran_order").starts_with("True");
  const std::vector<std::size_t> shape = shape_of(source, header_value(source, header, "shape"));
  const std::string_view data = take(shape[0] * shape[1] * element.size);
  if (!rest.empty()) refuse_npy(source, rest.size(), " bytes follow the array; save one to a file");

  Matrix<double> matrix(shape[0], shape[1]);
  for (std::size_t j = 0; j < shape[1]; ++j) {
    for (std::size_t i = 0; i < shape[0]; ++i) {
      const std::size_t k = by_columns ? i + j * shape[0] : i * shape[1] + j;
      matrix(i, j) = element.value(data.substr(k * element.size, element.size));
      const bool is_gap = allows_nan && element.kind == 'f' && std::isnan(matrix(i, j));
      if (!std::isfinite(matrix(i, j)) && !is_gap) {
        detail::fail(ErrorCode::not_finite, source.name, ", row ", i + 1, ", column ", j + 1,
                     element.kind == 'f' ? ": the value is not finite; give a finite number"
                                         : ": no double holds this integer; subtract an offset");
      }
    }
  }
  return matrix;
}

}  // namespace fdw::io
