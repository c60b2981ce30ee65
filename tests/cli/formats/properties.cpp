#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <random>

#include "cli/formats/reading.hpp"

namespace fdw::test {
namespace {

/// Saves numbers with a random choice of the habits that real programs have.
class RandomSaver {
 public:
  std::size_t below(std::size_t count) { return random_() % count; }

  Doubles numbers() {
    Doubles values(2 + below(6));
    for (double& value : values) {
      do {
        value = below(2) == 0 ? std::bit_cast<double>(random_())
                              : (static_cast<double>(below(4001)) - 2000) / 4;
      } while (!std::isfinite(value));
    }
    return values;
  }

  /// A table with the values in its column "x".
  std::string table(const Doubles& values) {
    const std::string separator = pick({",", ", ", ";", "\t", "   "});
    const std::string end = pick({"\n", "\r\n", "\r"});
    const std::string quote = pick({"", "", "\""});
    const bool decimal_comma = below(2) == 0 && (separator[0] != ',' || !quote.empty());
    const std::size_t columns = 1 + below(3);
    const std::size_t wanted = below(columns);
    std::string text =
        pick({"", "\uFEFF"}) + pick({"", "# saved 1.5 s ago", "Results, run 7"}) + end;
    const auto add_row = [&](const std::string& cell, const std::string& other) {
      for (std::size_t j = 0; j < columns; ++j) {
        text.append(j == 0 ? "" : separator).append(quote).append(j == wanted ? cell : other);
        text += quote;
      }
      text += below(5) == 0 ? end + end : end;
    };
    add_row(pick({"x", "X"}), "other");
    for (const double value : values) {
      std::string cell = detail::shortest_text(value);
      std::ranges::replace(cell, 'e', "eEdD"[below(4)]);
      if (decimal_comma) std::ranges::replace(cell, '.', ',');
      if (cell[0] == '-') cell.replace(0, 1, pick({"-", "−"}));
      add_row(cell, std::to_string(below(100)));
    }
    return text;
  }

 private:
  std::string pick(std::initializer_list<std::string_view> choices) {
    return std::string(choices.begin()[below(choices.size())]);
  }

  std::mt19937_64 random_{20140810};
};

TEST_CASE("however a table is saved, its column reads back bit for bit") {
  RandomSaver saver;
  for (int trial = 0; trial < 400; ++trial) {
    const Doubles values = saver.numbers();
    const std::string text = saver.table(values);
    INFO(text);
    REQUIRE(list_in(text, "x") == values);
  }
}

TEST_CASE("a damaged table gives finite numbers, or an error that names the file") {
  constexpr std::string_view noise = "0.,;\t \n\"[](#%-eDx/\xFF\xE2";
  RandomSaver saver;
  int refusals = 0;
  for (int trial = 0; trial < 600; ++trial) {
    std::string text = saver.table(saver.numbers());
    for (int k = 0; k < 2; ++k) text[saver.below(text.size())] = noise[saver.below(noise.size())];
    INFO(text);
    try {
      const Doubles found = list_in(text, "x");
      REQUIRE(std::ranges::all_of(found, [](double x) { return std::isfinite(x); }));
    } catch (const Error& error) {
      REQUIRE(std::string_view(error.what()).starts_with("file"));
      ++refusals;
    }
  }
  CHECK(refusals > 300);
}

}  // namespace
}  // namespace fdw::test
