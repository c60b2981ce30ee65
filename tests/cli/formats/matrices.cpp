#include "cli/formats/reading.hpp"

namespace fdw::test {
namespace {

using namespace std::string_view_literals;
using Table = std::vector<Doubles>;

std::string npy(std::string_view type, std::string_view shape, std::string_view data,
                std::string_view by_columns = "False") {
  std::string header = "{'descr': '";
  header.append(type).append("', 'fortran_order': ").append(by_columns);
  header.append(", 'shape': ").append(shape).append(", }\n");
  std::string file("\x93NUMPY\x01\0"sv);
  return file.append({static_cast<char>(header.size()), '\0'}).append(header).append(data);
}

std::string market(std::string_view rest) { return "%%MatrixMarket matrix " + std::string(rest); }

TEST_CASE("a matrix is read from every text format") {
  for (const std::string& text : std::vector<std::string>{
           "1,2\n3,4\n5,0", "a;b\r\n1;2,0\r\n3;4\r\n5;0;\r\n", " 1 2\n 3 4\n 5 0\n",
           ",0,1\n0,1,2\n1,3,4\n2,5,0", "   0  1\n0  1  2\n1  3  4\n2  5  0",
           "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",3,4\n\"3\",5,0",
           "\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 3 4\n\"3\" 5 0",
           "     [,1] [,2]\n[1,]    1    2\n[2,]    3    4\n[3,]    5    0",
           "3×2 Matrix{Int64}:\n 1  2\n 3  4\n 5  0", "row,a,b\np,1,2\nq,3,4\nr,5,0",
           market("coordinate real general\n3 2 6\n1 1 1\n1 2 2\n3 1 7\n2 1 3\n2 2 4\n3 1 -2\n"),
           "[\n  [1, 2],\n  [3, 4],\n  [5, 0]\n]", "D = [1 2; 3 4; 5 0];",
           market("array real general\n% by columns\n3 2\n1\n3\n5\n2\n4\n0\n"),
           market("coordinate integer general\n3 2 5\n1 1 1\n1 2 2\n3 1 5\n2 1 3\n2 2 4\n")}) {
    INFO(text);
    CHECK(matrix_in(text) == Table{{1, 2}, {3, 4}, {5, 0}});
    CAPTURE(remarks);
    CHECK(remarks.empty());
  }
}

TEST_CASE("Matrix Market's symmetries are filled in") {
  CHECK(matrix_in(market("array real symmetric\n2 2\n1\n2\n3")) == Table{{1, 2}, {2, 3}});
  CHECK(matrix_in(market("array real skew-symmetric\n3 3\n1\n2\n3")) ==
        Table{{0, -1, -2}, {1, 0, -3}, {2, 3, 0}});
  CHECK(matrix_in(market("coordinate real symmetric\n2 2 1\n2 1 7")) == Table{{0, 7}, {7, 0}});
}

TEST_CASE("a first line that could be the size or a header draws a remark") {
  CHECK(matrix_in("2 2\n1 2\n3 4").size() == 3);
  check_says(remarks, "could be the number of rows; give --skip 1");
  CHECK(matrix_in("0,1,2\n0.5,1.5,2.5").size() == 2);
  check_says(remarks, "could be a header; give --skip 1");
  CHECK(matrix_in("a b\n1 5 6\n2 7 8") == Table{{5, 6}, {7, 8}});
  check_says(remarks, "taken for row names");
}

TEST_CASE("a sparse matrix counts only the entries that are listed") {
  const std::string band = market("coordinate real symmetric\n9000 9000 3\n2 1 7\n1 1 1\n1 1 2");
  const auto [rows, columns] = io::read_sparse_matrix(file_of(band));
  CHECK(columns == 9000);
  CHECK((rows.starts.size() == 9001 && rows.starts[1] == 2 && rows.starts.back() == 3));
  CHECK(rows.columns == std::vector<std::size_t>{0, 1, 0});
  CHECK(rows.values == Doubles{3, 7, 7});
  check_says(refusal_of([&] { matrix_in(band); }), "more entries than the limit");
  CHECK(io::read_sparse_matrix(file_of("0,2\n3,0")).rows.columns == std::vector<std::size_t>{1, 0});
}

TEST_CASE("npy is read in each type, byte order and layout") {
  CHECK(list_in(npy(">f8", "(1,)", "\x3F\xF8\0\0\0\0\0\0"sv)) == Doubles{1.5});
  CHECK(list_in(npy("<f4", "(1, 2)", "\0\0\xC0\x3F\0\0\0\xC0"sv)) == Doubles{1.5, -2});
  CHECK(list_in(npy("<i2", "(2L,)", "\xFF\xFF\0\x01"sv)) == Doubles{-1, 256});
  CHECK(list_in(npy(">i8", "()", "\x80\0\0\0\0\0\0\0"sv)) == Doubles{-0x1p63});
  CHECK(matrix_in(npy("|u1", "(2, 2)", "\1\2\3\xFF")) == Table{{1, 2}, {3, 255}});
  CHECK(matrix_in(npy("|i1", "(2, 2)", "\1\2\3\xFF", "True")) == Table{{1, 3}, {2, -1}});
  CHECK(list_in(npy("|u1", "(2, 2)", "\1\2\3\4"), "2") == Doubles{2, 4});
}

TEST_CASE("a damaged array is refused") {
  for (const auto& [bytes, words] : std::vector<std::pair<std::string, std::string_view>>{
           {npy("<f8", "(2,)", "12345678"), "cut short"},
           {npy("|u1", "(1,)", "12"), "1 bytes follow"},
           {npy("<c16", "(1,)", ""), "<c16"},
           {npy("|O", "(1,)", ""), "save a plain array"},
           {npy("|u1", "(1, 1, 1)", "1"), "3 dimensions"},
           {npy("|u1", "(40000, 40000)", "1"), "more entries than the limit"},
           {npy(">f4", "(1,)", "\x7F\xC0\0\0"sv), "row 1, column 1: the value is not finite"},
           {npy(">i8", "(1,)", "\x10\0\0\0\0\0\0\1"sv), "no double holds this integer"},
           {market("array complex general\n1 1\n1 0"), "line 1: this kind"},
           {market("array real general\n2 1\n1"), "line 2: this promises 2 entries, but 1 follow"},
           {market("array real symmetric\n2 1\n1\n2"), "not square"},
           {market("coordinate real general\n2 2 1\n3 1 1"), "line 3: '3' should be a whole"},
           {market("coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1"), "line 4: the mirror image"},
           {market("coordinate real general\n1 1 2\n1 1 1e308\n1 1 1e308"), "line 4: the entries"},
           {"2\n1 2\n3 4", "give --skip 1"},
           {"1,2\n3,x", "line 2: 'x' is text among the numbers"},
           {"[1 2; 3 4]'", "follows the array"}}) {
    check_says(refusal_of([file = bytes] { matrix_in(file); }), words);
  }
  check_says(refusal_of([] { list_in(npy("|u1", "(2, 2)", "1234")); }), "there are 2 columns");
}

}  // namespace
}  // namespace fdw::test
