// A libFuzzer target for every parser of files and lists. tests/fuzz/run builds and runs it.
#include "cli/formats/read.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <fdweights/support/error.hpp>
#include <span>

#include "cli/formats/samples.hpp"

namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

void require_finite(std::span<const double> values) {
  require(!values.empty() &&
          std::ranges::all_of(values, [](double x) { return std::isfinite(x); }));
}

/// Reading exactly and then rounding must give what reading doubles gives.
void read_both_ways(const fdw::io::Source& source, const std::optional<std::string>& column) {
  const auto doubles = fdw::io::read_list<double>(source, column, fdw::io::Repeats::refused);
  require_finite(doubles);
  const auto exact = fdw::io::read_list<fdw::Rational>(source, column);
  require(std::ranges::equal(doubles, exact,
                             [](double x, const auto& y) { return x == fdw::to_double(y); }));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const fdw::io::Source source{"input", std::string(data, data + size)};
  const auto unless_refused = [](auto read) {
    try {
      read();
    } catch (const fdw::Error& error) {
      require(std::string_view(error.what()).starts_with("input"));
    }
  };
  unless_refused([&] { read_both_ways(source, {}); });
  unless_refused([&] { read_both_ways(source, size % 2 == 0 ? "x" : "2"); });
  unless_refused([&] {
    fdw::io::Source laid_out = source;
    if (size % 3 == 0) laid_out.layout = {.skip = size % 2, .separator = " ,;"[size / 6 % 3]};
    fdw::io::SampleOptions options;
    if (size % 7 < 3) options = {.gaps = fdw::GapRule::skip, .repeats = fdw::RepeatRule::average};
    if (size % 11 == 0) options.time.format = "%d/%m/%Y";
    const fdw::io::Samples samples = fdw::io::read_samples(
        laid_out, size % 5 < 2 ? std::vector<std::string>{"t", "x"} : std::vector<std::string>{},
        options);
    require(samples.x.size() == samples.y.size());
    require_finite(samples.y);
  });
  unless_refused([&] { require_finite(fdw::io::parse_list<double>(source.bytes, "input", 999)); });
  unless_refused([&] {
    const fdw::Matrix<double> matrix = fdw::io::read_matrix(source);
    require_finite({matrix.view().data, matrix.rows() * matrix.columns()});
  });
  return 0;
}
