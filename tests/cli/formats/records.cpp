// Records as people keep them: with dates, time stamps, gaps, prose and short rows. Lines part at
// |.
#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "cli/formats/reading.hpp"
#include "cli/formats/samples.hpp"

namespace fdw::test {
namespace {

using Choices = std::vector<std::string>;

std::string with_line_ends(std::string text) {
  std::ranges::replace(text, '|', '\n');
  return text;
}

io::Samples samples_in(const std::string& text, const Choices& columns = {},
                       const io::SampleOptions& options = {}) {
  return io::read_samples(file_of(with_line_ends(text)), columns, options);
}

/// The seconds of two times, which are written in quotes beside numbers.
Doubles seconds_of_times(const std::string& first, const std::string& second,
                         const std::optional<std::string>& format = {}) {
  return samples_in("t,y|\"" + first + "\",1|\"" + second + "\",2", {}, {.time = {format, true}}).x;
}

// 2024-02-27 is 19780 days after the start of 1970.
constexpr double february_27 = 19'780 * 86'400.0;
constexpr double march_1 = february_27 + 3 * 86'400;

TEST_CASE("dates are read as ISO 8601 and spreadsheets spell them") {
  for (const auto& [first, second] : std::vector<std::pair<std::string, std::string>>{
           {"2024-02-27", "2024-03-01"},
           {"2024/2/27", "2024/3/1"},
           {"20240227", "20240301"},
           {"20240227000000", "20240301000000"},
           {"27.02.2024", "01.03.2024"},
           {"2/27/2024", "3/1/2024"},
           {"2/27/24", "3/1/24"},
           {"27-Feb-24", "1-MAR-24"},
           {"Tuesday, February 27, 2024", "Friday, March 1, 2024"},
           {"2024-02-27", "2024-02-29 24:00"},
           {"2/27/2024 12:00 AM", "3/1/2024 12:00:00 am"},
           {"2024-02-27T01:00:00+01:00", "2024-02-29T18:30:00.000-0530"},
           {"20240227T000000Z", "2024-03-01 00:00 UTC"}}) {
    INFO(first);
    CHECK(seconds_of_times(first, second) == Doubles{february_27, march_1});
    CHECK(remarks.empty());
  }
  for (const auto& [first, second] :
       std::vector<std::pair<std::string, std::string>>{{"2024-02", "2024-03"},
                                                        {"2024/02", "2024/03"},
                                                        {"02/2024", "03/2024"},
                                                        {"202402", "202403"},
                                                        {"Feb-24", "Mar-24"},
                                                        {"February 2024", "March 2024"}}) {
    INFO(first);
    CHECK(seconds_of_times(first, second) == Doubles{march_1 - 29 * 86'400, march_1});
  }
  CHECK(samples_in("27/02/24,1|28/02/24,2|01/03/24,3").x.back() == march_1);
  CHECK(seconds_of_times("1969-12-31 23:59:59,75", "1970-01-01") == Doubles{-0.25, 0});
  CHECK(seconds_of_times("9:30", "1:05:07 PM") == Doubles{34'200, 47'107});
  CHECK(seconds_of_times("02:03.5", "100:00:00") == Doubles{123.5, 360'000});
}

TEST_CASE("other times go by their format") {
  CHECK(seconds_of_times("1/2/1970", "2/2/1970 6:00", "%d/%m/%Y") == Doubles{2'678'400, 2'786'400});
  CHECK(seconds_of_times("2024 058", "2024 061", "%Y %j") == Doubles{february_27, march_1});
  CHECK(seconds_of_times("1970", "1971", "%Y") == Doubles{0, 365 * 86'400});
  CHECK(seconds_of_times("1m2.5", "1m3,25", "%Mm%S.%f") == Doubles{62.5, 63.25});
  CHECK(seconds_of_times("27/Feb/2024:01 +0100", "01/Mar/2024:00 Z", "%d/%b/%Y:%H %z") ==
        Doubles{february_27, march_1});
  CHECK(seconds_of_times("0.5", "2", "%s") == Doubles{0.5, 2});
  CHECK(samples_in("2024 2 27 5|2024 3 1 6", {"1", "4"}, {.time = {"%Y %m %d"}}).x ==
        Doubles{february_27, march_1});
  check_says(refusal_of([] { seconds_of_times("1/2/2024", "31/2/2024", "%d/%m/%Y"); }),
             "line 3: '31/2/2024' is no time in the format");
}

TEST_CASE("a date and its clock time may be two cells") {
  for (const auto& [text, columns] : std::vector<std::pair<std::string, Choices>>{
           {"t y|2024-02-27 00:00 5|2024-02-27 13:00 6", {"t", "y"}},
           {"day hour y|2024-02-27 00:00 5|2024-02-27 13:00 6", {"day", "y"}},
           {"2024-02-27 00:00 5|2024-02-27 13:00 6", {"1", "3"}},
           {"2/27/2024 12:00 AM 5|2/27/2024 1:00 PM 6", {}},
           {"Datum;Zeit;y|27.02.2024;00:00;5|27.02.2024;13:00;6", {}}}) {
    INFO(text);
    const io::Samples found = samples_in(text, columns);
    CHECK(found.x == Doubles{february_27, february_27 + 13 * 3'600});
    CHECK(found.y == Doubles{5, 6});
    CHECK(remarks.empty());
  }
}

TEST_CASE("a time with two readings or none is refused") {
  for (const auto& [first, second, words] : std::vector<std::array<std::string, 3>>{
           {"01/02/2023", "02/02/2023", "swapped; give --time-format '%d/%m/%Y' or '%m/%d/%Y'"},
           {"24/02/27", "24/02/28", "could be first or last"},
           {"13/01/2023", "01/14/2023", "line 3: '01/14/2023' is no day"},
           {"2023-02-28", "2023-02-29", "line 3: '2023-02-29' is no day"},
           {"Jan 23", "Jan 24", "a year or a day"},
           {"2024-01-01 00:00Z", "2024-01-01 01:00", "has a zone"},
           {"2024-01-01", "2024-01-01 00:61", "line 3: '2024-01-01 00:61' is not a time"},
           {"1", "2", "--per is for dates"}}) {
    check_says(refusal_of([a = first, b = second] { seconds_of_times(a, b); }), words);
  }
  check_says(refusal_of([] { samples_in("23:58,1|23:59,2|00:00,3"); }), "passed midnight");
}

TEST_CASE("numbers that could be dates draw a remark, and fractions stay fractions") {
  CHECK(samples_in("20240227,1|20240301,2").x == Doubles{february_27, march_1});
  check_says(remarks, "--time-format none");
  CHECK(samples_in("20240227,1|20240301,2", {}, {.time = {"none"}}).x[1] == 20'240'301);
  CHECK(remarks.empty());
  CHECK(list_in("2023/01\n2023/02").size() == 2);
  check_says(remarks, "could be a date");
  CHECK(samples_in("1/2000 1|2/2000 2").x == Doubles{0.0005, 0.001});
  CHECK(remarks.empty());
}

TEST_CASE("time stamps are counted exactly from the first") {
  using Counts = std::vector<std::int64_t>;
  CHECK(samples_in("1700000000000000001 1|1700000000000000003 2").ticks.counts == Counts{0, 2});
  const io::Samples seconds = samples_in("-1700000000,5;1|-1,7000000004999e9;2");
  CHECK((seconds.ticks.counts == Counts{0, 1} && seconds.ticks.per_unit == 1e4));
  CHECK(std::get<io::Numeral>(seconds.written_x(1)).text == "-1700000000.4999");
  CHECK(samples_in("0.1 1|0.2 2").ticks.counts.empty());

  const std::string huge = "100000000000000000000000";
  check_says(refusal_of([&] { samples_in(huge + "1 1|" + huge + "2 2"); }), "subtract an origin");
  check_says(refusal_of([] { list_in("9007199254740993\n9007199254741000"); }),
             "line 1: no double");
  check_says(
      refusal_of([] { io::parse_list<double>("0..2,9007199254740993,9007199254741000", "x"); }),
      "no double equals '9007199254740993'");
  check_says(refusal_of([] { io::parse_number<double>("9007199254740993", "--at"); }), "no double");
  CHECK(io::parse_list<double>("0," + huge, "x") == Doubles{0, 1e23});
}

TEST_CASE("rows with gaps are left out on request, and counted") {
  const io::SampleOptions skip{.gaps = GapRule::skip, .missing = {"-99.9", "lost"}};
  for (const std::string row :
       {"2,", ",5", "2,NA", "nan,5", "2,#N/A", "2,**", "2,-99.90", "2,lost", "2"}) {
    for (const std::string& text : {row + "|3,1|4,2", "0,1|" + row + "|4,2", "0,1|1,2|" + row}) {
      INFO(text);
      CHECK(samples_in("t,y|" + text, {"t", "y"}, skip).y == Doubles{1, 2});
      check_says(remarks, "1 of 3 rows are left out");
      check_says(refusal_of([&] { samples_in("t,y|" + text, {}, {.missing = skip.missing}); }),
                 "--gaps skip");
    }
  }
  check_says(refusal_of([&] { samples_in("0,1|1,oops|2,3", {}, skip); }), "'oops' is text");
  check_says(refusal_of([&] { samples_in("0,1|1,inf|2,3", {}, skip); }), "not finite");
  samples_in("t,y|0,315.7|1,-99.99|2,420.1");
  check_says(remarks, "line 3: y is -99.99, far from the other values");
  samples_in("t,y|0,0|1,500|2,999");
  CHECK(remarks.empty());
}

TEST_CASE("the header is the line that names the wanted columns") {
  struct Headed {
    std::string text;
    Choices columns;
    std::string remark = {};
  };
  for (const Headed& file :
       std::vector<Headed>{{"# t u y|# y in metres|0 7 5|1 7 6", {"t", "y"}},
                           {"# t u y|# y against t|0 7 5|1 7 6",
                            {"t", "y"},
                            "line 2 names the columns differently"},
                           {"t,u,y|# y over t|0,7,5|1,7,6", {"t", "y"}},
                           {"# t against y|0 7 5|1 7 6", {"t", "y"}, "reads as prose"},
                           {"#t y|0 5|1 6", {"#t", "y"}},
                           {"t,\"5\"\" pipe\"|0,5|1,6", {"t", "5\" pipe"}},
                           {"t,400,500|0,7,5|1,7,6", {"t", "500"}},
                           {"t,1,2|0,7,5|1,7,6", {"t", "name:2"}},
                           {"t,1,2|0,5,7|1,6,7", {"t", "2"}, "write column:2 or name:2"},
                           {"t,1,2|0,5,7|1,6,7", {"t", "column:2"}},
                           {"0,1|0,5|1,6", {"0", "1"}, "is taken for the header"},
                           {"case,t,y|% load,0,5|b,1,6", {"t", "y"}, "is taken for a row"},
                           {"t,y,note|0,5|1,6,ok", {"t", "y"}},
                           {"t,y,note|0,5,ok|1,6|", {"1", "2"}},
                           {"t,y,note|0,5|1,6", {"t", "y"}},
                           {"case,t,y,note|a,0,5,ok|b,1,6|", {"t", "y"}},
                           {"t y u|0 5 7|1    6|", {"t", "y"}, "an earlier one could be missing"},
                           {"t,y,u|0,5,7|1,6", {"t", "y"}, "cut short"}}) {
    INFO(file.text);
    Doubles found;
    CHECK_NOTHROW(found = samples_in(file.text, file.columns).y);
    CHECK(found == Doubles{5, 6});
    check_says(remarks, file.remark);
    CHECK(remarks.empty() == file.remark.empty());
  }
  check_says(refusal_of([] {
               samples_in("# t u v|# y in metres|0 7 5|1 7 6", {"t", "y"});
             }),
             "no column is called");
}

TEST_CASE("a first row that could be a header or a title draws a remark") {
  samples_in("0,1|0.5,10.5|1.0,20.5");
  check_says(remarks, "could be a header");
  for (const char* text : {"Rate,100\na,0.5\nb,1.5", "Rate,100\ninlet,0\nmiddle,1\noutlet,2"}) {
    list_in(text);
    check_says(remarks, "'Rate,100' is taken for data, but could be a title");
  }
  samples_in("0,1|0.5,1.5|1,2");
  CHECK(remarks.empty());
}

TEST_CASE("a refusal for thousands separators names them") {
  for (const std::string text :
       {"t,y|0,\"1,234.5\"|1,\"2,345.5\"", "t,y|0,999|1,1,234.5|2,998", "0,1,234.5|1,999|2,998",
        "t;y|0;1.234,5|1;2", "t;y|0;5|1;1'234", "t;y|0;5|1;1\u00A0234,5"}) {
    check_says(refusal_of([&] { samples_in(text, {"1", "2"}); }), "thousands separators");
  }
}

TEST_CASE("points are read from the columns that hold numbers, or from those that are named") {
  const std::string stations = "name,lon,lat,height\na,1,2,3\nb,4,5,1/3";
  const Matrix<Rational> all = io::read_points<Rational>(file_of(stations), {});
  CHECK((all.rows() == 2 && all.columns() == 3 && all(1, 2) == Rational(1, 3)));
  const Matrix<double> two = io::read_points<double>(file_of(stations), {"lat", "2"});
  CHECK((two.columns() == 2 && two(1, 0) == 5 && two(1, 1) == 4));
  CHECK(io::read_points<double>(file_of("0.5 2"), {}).columns() == 2);
  check_says(refusal_of([] { io::read_points<double>(file_of("1 2 3 4\n5 6 7 8"), {}); }),
             "choose 1 to 3 with --columns");
  check_says(refusal_of([&] {
               io::read_points<double>(file_of(stations), {"lon", "2"});
             }),
             "the same column");
}

}  // namespace
}  // namespace fdw::test
