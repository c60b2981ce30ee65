#include <unistd.h>

#include <armadillo>
#include <filesystem>

#include "cli/formats/reading.hpp"
#include "cli/formats/write.hpp"

namespace fdw::test {
namespace {

/// A file that is removed again.
class ScratchFile {
 public:
  ScratchFile() = default;
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { std::filesystem::remove(path); }

  template <class Result>
  std::string written(io::Format format, const Result& result) const {
    io::OutputFile file(path);
    io::write(file, format, result);
    file.commit();
    return io::load(path).bytes;
  }

  const std::string path =
      std::filesystem::temp_directory_path() / ("fdweights-io-" + std::to_string(::getpid()));
};

const arma::mat awkward{{0.1, 1.0 / 3, 0x1p53 + 2}, {-1.7976931348623157e308, 0x1p-1022, -1e22}};

io::Rows<double> awkward_rows() { return io::rows_of({awkward.memptr(), 2, 3}); }

TEST_CASE("every format but the table reads back bit for bit") {
  const ScratchFile file;
  for (const auto format : {io::Format::csv, io::Format::json, io::Format::mtx, io::Format::npy}) {
    const Matrix<double> found = io::read_matrix({"file", file.written(format, awkward_rows())});
    REQUIRE(found.rows() == 2);
    CHECK(Doubles(found.view().data, found.view().data + 6) ==
          Doubles(awkward.begin(), awkward.end()));
  }
}

TEST_CASE("Armadillo loads csv bit for bit") {
  const ScratchFile file;
  file.written(io::Format::csv, awkward_rows());
  arma::mat found;
  REQUIRE(found.load(file.path, arma::csv_ascii));
  CHECK(found.n_rows == 2);
  CHECK(Doubles(found.begin(), found.end()) == Doubles(awkward.begin(), awkward.end()));
}

TEST_CASE("a matrix in blocks is the same matrix, and is never held whole") {
  std::size_t tallest = 0;
  const auto fill = [&](MatrixView<double> block, std::size_t first) {
    tallest = std::max(tallest, block.rows);
    for (std::size_t i = 0; i < block.rows; ++i) {
      for (std::size_t j = 0; j < 2; ++j) block(i, j) = static_cast<double>(2 * (first + i) + j);
    }
  };
  const ScratchFile file;
  const io::Rows<double> rows = io::rows_in_blocks(5, 2, fill, 4);
  CHECK(file.written(io::Format::csv, rows) == "0,1\n2,3\n4,5\n6,7\n8,9\n");
  CHECK(file.written(io::Format::table, rows) == "0  1\n2  3\n4  5\n6  7\n8  9\n");
  CHECK(tallest == 2);
}

TEST_CASE("text in a table stays text") {
  const ScratchFile file;
  const io::Table table{{{"name"}, {"value"}}, {{"=1+1", 0.5}, {"a,\"b\"\n", {}}}};
  CHECK(file.written(io::Format::csv, table) == "name,value\n'=1+1,0.5\n\"a,\"\"b\"\"?\",\n");
  check_says(file.written(io::Format::json, table), R"({"name": "a,\"b\"?", "value": null})");
  check_refused(ErrorCode::invalid_argument, "only doubles",
                [&] { file.written(io::Format::npy, table); });
}

}  // namespace
}  // namespace fdw::test
