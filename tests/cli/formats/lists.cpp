#include <array>

#include "cli/formats/reading.hpp"

namespace fdw::test {
namespace {

using namespace std::string_view_literals;

struct Saved {
  std::string_view text;
  ColumnChoice column = {};
};

void check_all_hold_the_same_list(std::initializer_list<Saved> files) {
  for (const Saved& file : files) {
    INFO(file.text);
    Doubles found;
    CHECK_NOTHROW(found = list_in(file.text, file.column));
    CHECK(found == Doubles{-0.5, 0, 1.25});
    CAPTURE(remarks);
    CHECK(remarks.empty());
  }
}

struct Wrong {
  std::string_view text;
  std::string_view words;
  ColumnChoice column = {};
};

void check_all_refused(std::initializer_list<Wrong> files) {
  for (const Wrong& file : files) {
    INFO(file.text);
    check_says(refusal_of([&] { list_in(file.text, file.column); }), file.words);
  }
}

TEST_CASE("encodings and line ends change nothing") {
  check_all_hold_the_same_list({
      {"-0.5\n0\n1.25"},
      {"-0.5\r0\r1.25\r"},
      {"\xEF\xBB\xBF-0.5\r\n0\r\r\n1.25\r\n\x1A"},
      {"-0.5\u20280\u00851.25"},
      {"\u00A0-0.5\u00A00\u200B\u20091.25"},
      {"L\xE4nge\n\x96"
       "0.5\n0\n1.25\n",
       "LÄNGE"},
  });
  for (const bool big_endian : {false, true}) {
    for (const std::string& bytes : {as_bytes(u"\uFEFF𝑥\r\n−0.5\r\n0\r\n1.25"sv, big_endian),
                                     as_bytes(u"𝑥\n-0.5\n0\n1.25\n"sv, big_endian),
                                     as_bytes(U"\uFEFF𝑥\n-0.5\n0\n1.25\n"sv, big_endian)}) {
      check_all_hold_the_same_list({{bytes, "𝑥"}});
    }
  }
}

TEST_CASE("numbers are read however they are spelt") {
  check_all_hold_the_same_list({
      {"-5.0D-01 0.0d0 +0.125D+01"},
      {"−.5 0. 125E−2"},
      {"-1/2,0,5/4"},
      {"－０．５\n０\n１．２５"},
      {"\"-0.5\",\"0\",\" 1.25 \""},
      {"'-0.5\n=\"0\"\n“1.25”"},
      {"-0,5\n0\n1,25"},
      {"-0,50\n0,00\n1,25"},
      {"-0,5 0 1,25"},
      {"-0,5;0;1,25;"},
      {"-0,5\t0\t1,25E+00"},
      {"\"-0,5\",\"0\",\"1,25\""},
      {"x, m\n-0,5\n0\n1,25"},
  });
  CHECK(list_in("x\n1,5\n2,5") == Doubles{1.5, 2.5});
  CHECK(list_in("1,125;2,250") == Doubles{1.125, 2.25});
  CHECK(list_in("0.1000-100\n1") == Doubles{1e-101, 1});
}

TEST_CASE("titles, headers, comments and empty rows are passed over") {
  check_all_hold_the_same_list({
      {"# made today\n% by a program\n-0.5 ! left\n\n// middle\n0\n1.25 # right\n"},
      {"Run 5; second try, at last\n\nx\n-0.5\n0\n1.25"},
      {"1D grid\nx1\n-0.5\n0\n1.25"},
      {"[m]\n-0.5\n0\n1.25"},
      {"3-element Vector{Float64}:\n -0.5\n  0.0\n  1.25"},
      {"x =\n\n  -0.5000        0   1.2500\n"},
      {"x = -0.5 0 1.25"},
      {"x,-0.5,0,1.25"},
      {";;\n;x;\n;-0,5;\n;0;\n;;\n;1,25;\n"},
      {"-0.5,\n0,\n1.25"},
      {"```\n-0.5\n0\n1.25\n```"},
      {"x,remarks\n-0.5,\n0,centre\n1.25,"},
      {"########\n# Nodes\n########\n-0.5\n0\n1.25"},
      {"********\nNodes of the run\n********\n-0.5\n0\n1.25"},
      {"*** Nodes ***\n-0.5\n0\n1.25"},
      {"### 2. Nodes\n-0.5\n#0.25\n0\n1.25 ### the end"},
      {"a (m/s^2)\n-0.5\n0\n1.25"},
      {"sep=;\n-0,5;0;1,25"},
      {"# name: x\n# type: matrix\n# rows: 1\n# columns: 3\n -0.5 0 1.25\n"},
  });
}

TEST_CASE("a column is chosen by number, or by name in any case") {
  check_all_hold_the_same_list({
      {"i,Depth \n1,-0.5\n2,0\n3,1.25\n", "dEPTH"},
      {"1 -0.5\n2 0\n3 1.25\n", "2"},
      {"X,x\n1,-0.5\n2,0\n3,1.25\n", "x"},
      {"# t x\n1 -0.5\n2 0\n3 1.25\n", "x"},
      {"#,x\n1,-0.5\n2,0\n3,1.25\n", "x"},
      {"t (s)   x (m)\n1 -0.5\n2 0\n3 1.25\n", "x (m)"},
      {"\"a, b\",x\n\"left, low\",-0.5\nProbe #2,0\nright,1.25\n", "x"},
      {"day,x,note\n2024-01-01,-0.5,\n2024-01-02,0,n/a\n2024-01-03,1.25,ok\n", "x"},
      {",0\n0,-0.5\n1,0\n2,1.25\n", "2"},
      {"| i | x |\n|---|---|\n| 1 | -0.5 |\n| 2 | 0 |\n| 3 | 1.25 |", "x"},
      {"[1 -0.5; 2 0; 3 1.25]", "2"},
      {"[1 -0.5\n 2 0\n 3 1.25]", "2"},
  });
  CHECK(list_in("1,10\n2,20", "2") == Doubles{10, 20});
  CHECK(list_in("i,x\n1,10\n2,20", "1") == Doubles{1, 2});
}

TEST_CASE("an array may be pasted with its brackets") {
  check_all_hold_the_same_list({
      {"[-0.5   0.\n  1.25]"},
      {"[[-0.5 ]\n [ 0.  ]\n [ 1.25]]"},
      {"array([-0.5 ,  0.  ,\n        1.25], dtype=float32)"},
      {"x = np.array([-0.5, 0, 1.25])  # nodes"},
      {"[np.float64(-0.5), np.float64(0.0), np.float64(1.25)]"},
      {"x = [-0.5; 0; 1.25]';"},
      {"x = [-0.5 0 ...\n 1.25];"},
      {"[\n  \"-1/2\",\n  \"0\",\n  \"5/4\"\n]"},
      {"double x[3] = {-0.5, 0, 1.25,};"},
      {"x = (/ -0.5d0, 0d0, &\n & 1.25d0/)"},
      {"x <- c(-0.5, 0, 1.25)"},
      {"(-0.5, 0, 1.25)"},
  });
  CHECK(list_in("[0.11111111 0.22222222 0.33333333 0.44444444 0.55555556 0.66666667\n"
                " 1.11111111 1.22222222 1.33333333 1.44444444 1.55555556 1.66666667]")
            .size() == 12);
}

TEST_CASE("a wrong entry is refused with its line, even where a header could be") {
  check_all_refused({
      {"0\r\n\r\nn/a\r\n1", "file, line 3: 'n/a' is not a number"},
      {"0\nten\n1", "line 2: 'ten' is text among the numbers"},
      {"0\n#DIV/0!\n1", "line 2: '#DIV/0!' is not a number"},
      {"#N/A\n0\n1", "line 1: '#N/A'"},
      {"NA\n0\n1", "line 1: 'NA'"},
      {"nan\n0\n1", "line 1: 'nan' is not finite"},
      {"0.2x5\n1\n2", "line 1: '0.2x5'"},
      {"O.25\n1\n2", "line 1: 'O.25'"},
      {"$5\n6\n7", "line 1: '$5'"},
      {"0\n1.#INF", "line 2: '1.#INF'"},
      {"0\n1e999", "line 2: '1e999' is out of range"},
      {"25 %\n50 %", "line 1"},
      {"x\n\"\"\n0\n1", "line 2: an empty entry"},
      {"x\nabout 5\n6\n7", "line 2: 'about 5'"},
      {"name,x\na,n/a\nb,0\nc,1", "line 2: 'n/a'", "x"},
      {"name,x\na,\nb,0\nc,1", "line 2: an empty entry", "x"},
      {"name,x\na,(0.5)\nb,0\nc,1", "line 2: '(0.5)'", "x"},
      {"name,x\na,about 5\nb,0\nc,1", "line 2: 'about 5'", "x"},
      {"name,x\na,1\nb,2\nTotal,3", "line 4: 'Total'", "x"},
      {"0,,1", "line 1: an empty entry"},
      {"t,x\n1,0.5\n2,\n3,1", "line 3: an empty entry", "x"},
      {"t,x\n1,0.5\nTotal,0.5", "line 3: 'Total'", "x"},
      {"0\n1\nTotal 1", "line 3: 'Total'"},
      {"0 0.5\n1\n2 3", "line 2: '1' has 1 entry, but line 1", "2"},
      {"x =\n 1.0e+03 *\n 0 0.25 0.5", "line 3"},
      {"[0, 1,, 2]", "line 1: an entry is empty"},
      {"[0, 1,\n2", "line 1: this bracket is never closed"},
      {"[0, 1)", "closes another bracket"},
      {"[0, 1] * 2", "'* 2' follows the array"},
      {"[[0, 1],\n[2]]", "line 2: row 2 has a length of 1"},
      {"[0 1 2 ... 7 8 9]", "values that were not printed"},
      {"[0 1 2 ...\n 7 8 9]", "values that were not printed"},
      {"# name: x\n# type: double_range\n# base, limit, increment\n0 1 0.25",
       "line 2: this Octave"},
      {"# name: x\n# type: scalar\n1\n# name: y\n# type: scalar\n2", "line 4: this Octave"},
  });
}

TEST_CASE("a file with two readings is refused") {
  check_all_refused({
      {"t,x\n1,0.5\n2,1.5", "line 2: there are 2 columns ('t', 'x')"},
      {"1,5\n2,5", "line 1: '1,5' could be one number with a decimal comma, or two columns"},
      {"0,25, 0,75", "both decimal marks and separators"},
      {"[0,25 0,75]", "both commas and blanks"},
      {"500\n1,000\n1,500", "line 2: the mark in '1,000' could be decimal or group thousands"},
      {"x;y\n500;0,5\n1.000;0,7", "line 3: the mark in '1.000'", "x"},
      {"0,5;1.5", "decimal comma"},
      {"1\u00A0000\n2\u00A0000", "line 1"},
      {"[0 1\n 2 3]", "one list or the rows of a table"},
      {"x,X\n1,0.5", "2 columns are called", "x "},
      {"t,x\n1,0.5", "line 1: no column is called 'y'; choose from 't', 'x'", "y"},
      {"1,0.5\n2,1.5", "no header", "x"},
      {"1,0.5\n2,1.5", "give a whole number from 1 to 2", "3"},
  });
}

TEST_CASE("what is not a text of numbers is refused for what it is") {
  check_all_refused({
      {"", "file holds no numbers"},
      {"# nothing\n;;\n", "file holds no numbers"},
      {"x\ny", "line 2: the file ends with 'y'"},
      {"[]", "the array is empty"},
      {"PK\x03\x04rest", "a workbook"},
      {"MATLAB 5.0 MAT-file", "MAT-file"},
      {"0.125\n0.25\n0\0"sv, "line 3: a zero byte"},
      {"\xFF\xFE"
       "0\0\n\0"
       "1"sv,
       "line 2: the UTF-16 text is damaged"},
  });
}

TEST_CASE("labels beside the numbers never matter") {
  const std::vector<std::string> labels{"#7",
                                        "",
                                        "12",
                                        "2b",
                                        "wall",
                                        "“north",
                                        "5\" pipe",
                                        "n/a",
                                        "a;b",
                                        "a|1",
                                        "(3)",
                                        "[4",
                                        "2024-05-06",
                                        "probe 1 #2",
                                        "\"",
                                        "it's",
                                        "####",
                                        "\xE9t\xE9",
                                        "\x93\xFC\x8C\xFB",
                                        "\"two\nlines\"",
                                        "入口，左",
                                        "\"a,b\"",
                                        "-pi",
                                        "x"};
  for (const std::string& label : labels) {
    for (const std::string other : {"a", "1"}) {
      if (label == "#7" && other == "1") continue;  // among numbers, that is a comment
      for (unsigned which = 1; which < 8; ++which) {
        std::string left = "name,x\n";
        std::string right = "x,name\n";
        for (unsigned i = 0; i < 3; ++i) {
          const std::string& cell = (which >> i & 1U) != 0 ? label : other;
          const char* const value = std::array{"-0.5", "0", "1.25"}.at(i);
          left.append(cell).append(",").append(value).append("\n");
          right.append(value).append(",").append(cell).append("\n");
        }
        for (const std::string& text : {left, right}) {
          INFO(text);
          Doubles found;
          CHECK_NOTHROW(found = list_in(text, "x"));
          CHECK(found == Doubles{-0.5, 0, 1.25});
        }
      }
    }
  }
  check_all_hold_the_same_list({{"probe,x\n#1,-0.5\n#2,0\n#3,1.25"},
                                {"#1 -0.5\nref 0\n#3 1.25"},
                                {"x probe\n-0.5 #1\n0 ref\n1.25 #3", "x"},
                                {"name\tx\n\t-0.5\n\t0\n\t1.25", "x"}});
}

TEST_CASE("tables are read as R, pandas, Julia and Fortran print them") {
  check_all_hold_the_same_list({
      {"\"x\" \"y\"\n\"a\" -0.5 7\n\"b\" 0 8\n\"c\" 1.25 9", "x"},
      {"\"\",\"x\"\n\"1\",-0.5\n\"2\",0\n\"3\",1.25"},
      {"      x y\n1 -0.50 7\n2  0.00 8\n3  1.25 9", "x"},
      {"[1] -0.50  0.00  1.25"},
      {"[1] -0.50  0.00\n[3]  1.25"},
      {"# A tibble: 3 × 2\n      x     y\n  <dbl> <dbl>\n1 -0.5      7\n2  0        8\n3  1.25     "
       "9",
       "x"},
      {",0\n0,-0.5\n1,0.0\n2,1.25"},
      {"      x  y\nid        \n4 -0.50  7\n6  0.00  8\n9  1.25  9", "x"},
      {"0   -0.50\n1    0.00\n2    1.25\nName: x, dtype: float64", "2"},
      {"3×2 DataFrame\n Row │ x        y\n     │ Float64  Int64\n─────┼───────────\n"
       "   1 │   -0.5    7\n   2 │    0.0    8\n   3 │    1.25   9",
       "x"},
      {" -0.500000000       0.00000000\n   1.25000000\n"},
      {R"({"unit": "m", "t": [1, 2], "H\u00f6he": [-0.5, 0, 1.25]})", "höhe"},
      {R"({"name": ["a]", "\"", "“c"], "x": [-0.5, 0, "5/4"]})"},
      {"// saved\n{\"x\": [-0.5, 0, 1.25,],}\n```"},
      {R"({"x": {"0": -0.5, "1": 0.0, "2": 1.25}})"},
      {R"([{"t": 1, "x": -0.5}, {"x": 0, "t": 2}, {"x": 1.25}])", "x"},
      {"{\"x\": -0.5}\n{\"x\": 0}\n{\"x\": 1.25}\n"},
  });
  check_all_refused({
      {R"({"x": [1, null]})", "'null' is not a number"},
      {R"({"x": [1, 2)", "never closed"},
      {R"({"x": [1 2]})", "a comma or a colon is missing"},
      {R"({"x": [1], "y": [1, 2]})", "'x' and 'y' do not have the same rows"},
      {"[{\"x\": 1},\n{\"y\": 2}]", "line 2: an empty entry"},
  });
}

TEST_CASE("a number that overflowed its cell is refused wherever it stands") {
  for (const std::string mark : {"######", "******"}) {
    for (const std::string& text : {mark + "\n1\n2", "x\n" + mark + "\n1", "1\n" + mark + "\n2",
                                    "1\n2\n" + mark, mark + " 1 2", "1 " + mark + " 2",
                                    "1 2 " + mark, mark + ",1,2", " " + mark + " 1 2\n 3"}) {
      check_all_refused({{text, "overflowed"}});
    }
    for (const std::string& text : {"x,y\n" + mark + ",1\n2,3", "x y\n0 1\n" + mark + " 3",
                                    "y x\n0 " + mark + "\n2 3", "y;x\na;" + mark + "\nb;3"}) {
      check_all_refused({{text, "overflowed", "x"}});
    }
  }
}

TEST_CASE("a line with two readings draws a remark, and the remark's advice settles it") {
  struct Doubt {
    std::string_view text;
    ColumnChoice column;
    Doubles taken;
    std::string_view advice;
    io::Layout layout;
    Doubles settled;
  };
  for (const Doubt& doubt : std::vector<Doubt>{
           {"2\n0.5\n1.5", {}, {2, 0.5, 1.5}, "--skip 1 to pass", {.skip = 1}, {0.5, 1.5}},
           {"2\n0.5\n1.5", {}, {2, 0.5, 1.5}, "--skip 0 to keep", {.skip = 0}, {2, 0.5, 1.5}},
           {"-pi\n0\n1", {}, {0, 1}, "--skip 1", {.skip = 1}, {0, 1}},
           {"sqrt(2)\n0\n1", {}, {0, 1}, "--skip 1", {.skip = 1}, {0, 1}},
           {"L / 2\n0\n1", {}, {0, 1}, "--skip 1", {.skip = 1}, {0, 1}},
           {"about -0.5\n0\n1", {}, {0, 1}, "--skip 1", {.skip = 1}, {0, 1}},
           {"x\nunknown\n0\n1", {}, {0, 1}, "--skip 2", {.skip = 2}, {0, 1}},
           {"name,x\n-,m\na,0\nb,1", {}, {0, 1}, "--skip 2", {.skip = 2}, {0, 1}},
           {"Survey\nt\tx\ns\tm\n1\t0,5\n2\t1", "x", {0.5, 1}, "--skip 3", {.skip = 3}, {0.5, 1}},
           {"lost,0.5\n1,0.7\n2,0.9", "1", {1, 2}, "--skip 1", {.skip = 1}, {1, 2}},
           {"Run 3\n0 10\n1 20", "2", {3, 10, 20}, "--skip 1 to pass", {.skip = 1}, {10, 20}},
           {"left wall 0\nb 1\nc 2", {}, {1, 2}, "--skip 1", {.skip = 1}, {1, 2}},
           {",0\na,1\nb,2", "2", {1, 2}, "--skip 0 to keep", {.skip = 0}, {0, 1, 2}},
           {"Run A\n1,5\n2,5", "1", {1.5, 2.5}, "--separator ,", {.separator = ','}, {1, 2}},
           {"Depth\n1,5\n2,5", {}, {1.5, 2.5}, "--separator space", {.separator = ' '}, {1.5, 2.5}},
           {" 1 -1\n 2", {}, {1, -1, 2}, "--separator space", {.separator = ' '}, {1, -1, 2}},
       }) {
    INFO(doubt.text);
    CHECK(list_in(doubt.text, doubt.column) == doubt.taken);
    check_says(remarks, doubt.advice);
    CHECK(list_in(doubt.text, doubt.column, doubt.layout) == doubt.settled);
    CAPTURE(remarks);
    CHECK(remarks.empty());
  }
}

TEST_CASE("a comment that could be a row, or a row that could be a sum, draws a remark") {
  CHECK(list_in("t,x\n1,10\n#2,20\n3,30", "x") == Doubles{10, 30});
  check_says(remarks, "line 3: '#2,20' is taken for a comment");
  CHECK(list_in("day,x\n2024-01-01,10\n#2024-01-02,20\n2024-01-03,30", "x") == Doubles{10, 30});
  check_says(remarks, "is taken for a comment");
  CHECK(list_in("name,x\na,10\n#b,20\nc,30", "x") == Doubles{10, 20, 30});
  check_says(remarks, "line 3: '#b,20' is taken for a row");
  CHECK(list_in("t,x\n1,10\n2,20\nSumme,30", "x") == Doubles{10, 20, 30});
  check_says(remarks, "line 4: the line of 'Summe' is taken for a row");
  CHECK(list_in("0\n# half\n####\n1") == Doubles{0, 1});
  check_says(remarks, "line 3: '####' is taken for a comment");
}

TEST_CASE("what only resembles a doubtful file draws no remark") {
  for (const Saved& file : std::vector<Saved>{{"3\n2\n1\n0"},
                                              {"A title\nx\n1\n2"},
                                              {"x (m)\n1,5\n2,5"},
                                              {"Depth\n1,5\n2,5", "depth"},
                                              {"x,0.5\n1,0.7\n2,0.9", "x"},
                                              {",0,1\n0,0.7,3\n1,0.9,4", "2"},
                                              {"t,x\n1,10\n# 2,20\n3,30", "x"},
                                              {"Rate,100\nname,x\na,1\nb,2", "x"}}) {
    INFO(file.text);
    list_in(file.text, file.column);
    CAPTURE(remarks);
    CHECK(remarks.empty());
  }
}

TEST_CASE("a layout is obeyed, and lines keep their numbers") {
  CHECK(list_in("t:x\n1:0,5\n2:1,5", "x", {.separator = ':'}) == Doubles{0.5, 1.5});
  CHECK(list_in("1\t\t2\n10\t3", "2", {.separator = ' '}) == Doubles{2, 3});
  check_says(refusal_of([] { list_in("7\n8\n1\nn/a", {}, {.skip = 2}); }), "line 4: 'n/a'");
  check_says(refusal_of([] { list_in("1\n2\n", {}, {.skip = 2}); }), "leaves nothing");
}

TEST_CASE("repeated nodes are found with their lines") {
  const io::Source file{"file", "x\n3\n1\n\n2\n1.0\n"};
  CHECK(io::read_list<double>(file) == Doubles{3, 1, 2, 1});
  check_refused(ErrorCode::duplicate_nodes, "file, line 6: the node 1 is also at line 3",
                [&] { io::read_list<double>(file, {}, io::Repeats::refused); });
}

TEST_CASE("exact reading keeps decimals exact, up to a limit") {
  CHECK(io::read_list<Rational>({"file", "0,1;1/3;25D-2"}) ==
        std::vector{Rational(1, 10), Rational(1, 3), Rational(1, 4)});
  std::string many;
  for (std::size_t k = 0; k <= io::max_values<Rational>; ++k) many += "1 ";
  check_refused(ErrorCode::limit_exceeded, "past the limit of 100000", [&] {
    io::read_list<Rational>({"file", many});
  });
}

TEST_CASE("lists on the command line take ranges and fractions") {
  CHECK(io::parse_list<double>("-1..1,1/3,3..2", "--nodes") == Doubles{-1, 0, 1, 1.0 / 3, 3, 2});
  CHECK(io::parse_list<double>("[1 2]", "--nodes") == Doubles{1, 2});
  check_refused(ErrorCode::not_finite, "--nodes, entry 2: '1/0'",
                [] { io::parse_list<double>("0,1/0", "--nodes"); });
  check_refused(ErrorCode::limit_exceeded, "past the limit of 5",
                [] { io::parse_list<double>("0..1000000000000", "--nodes", 5); });
}

}  // namespace
}  // namespace fdw::test
