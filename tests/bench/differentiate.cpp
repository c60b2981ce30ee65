// The differentiate command from file to file: its time and memory for each row, at growing sizes.
// The baseline reads the same csv without any checks, takes three-point slopes and writes them.
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <vector>

namespace {

namespace fs = std::filesystem;

struct Usage {
  double seconds;
  double bytes;
};

/// In a process of its own, whose peak of memory the system reports.
Usage usage_of(const std::function<void()>& work) {
  std::fflush(stdout);
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    work();
    std::_Exit(0);
  }
  int status = 1;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
    fmt::print(stderr, "a run failed; is the target fdweights_command built?\n");
    std::exit(1);
  }
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          1024 * static_cast<double>(usage.ru_maxrss)};
}

void write_pair(std::ofstream& file, double x, double y) {
  std::array<char, 64> line{};
  char* end = std::to_chars(line.data(), line.data() + 30, x).ptr;
  *end++ = ',';
  end = std::to_chars(end, end + 30, y).ptr;
  *end++ = '\n';
  file.write(line.data(), end - line.data());
}

void write_samples(const fs::path& path, int rows) {
  std::ofstream file(path);
  file << "time,height\n";
  for (int i = 0; i < rows; ++i) {
    const double x = (i + 0.3 * std::sin(i)) / 1000;
    write_pair(file, x, std::sin(x));
  }
}

void plain_slopes(const fs::path& input, const fs::path& output) {
  std::string text(fs::file_size(input), '\0');
  std::ifstream(input).read(text.data(), std::ssize(text));
  std::vector<double> x;
  std::vector<double> y;
  const char* const end = text.data() + text.size();
  for (const char* next = text.data() + text.find('\n') + 1; next < end;) {
    next = std::from_chars(next, end, x.emplace_back()).ptr + 1;
    next = std::from_chars(next, end, y.emplace_back()).ptr + 1;
  }
  std::ofstream file(output);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const std::size_t j = std::clamp<std::size_t>(i, 1, x.size() - 2);
    const double left = (y[j] - y[j - 1]) / (x[j] - x[j - 1]);
    const double right = (y[j + 1] - y[j]) / (x[j + 1] - x[j]);
    write_pair(file, x[i],
               left + (right - left) * (2 * x[i] - x[j - 1] - x[j]) / (x[j + 1] - x[j - 1]));
  }
}

void become(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  execv(arguments[0], arguments.data());
  std::_Exit(1);
}

}  // namespace

int main(int /*count*/, char** arguments) {
  const fs::path here = fs::absolute(arguments[0]).parent_path();
  const fs::path input = here / "differentiate-input.csv";
  const fs::path output = here / "differentiate-output.csv";
  setenv("OMP_NUM_THREADS", "1", 1);
  fmt::print("\nfdweights differentiate, csv to csv, uneven spacing, one thread\n");
  fmt::print("{:>8}  {:<22}{:>9}{:>10}{:>13}{:>17}\n", "rows", "window", "seconds", "ns a row",
             "bytes a row", "time / baseline");
  for (const int rows : {250'000, 1'000'000, 4'000'000}) {
    write_samples(input, rows);
    const Usage baseline = usage_of([&] { plain_slopes(input, output); });
    for (const std::vector<std::string>& window : std::vector<std::vector<std::string>>{
             {"--accuracy", "2"}, {"--accuracy", "8"}, {"--width", "21", "--degree", "3"}}) {
      std::vector<std::string> words{
          here / "../../fdweights", "differentiate", "--data-file", input, "-o", output};
      words.insert(words.end(), window.begin(), window.end());
      const auto [seconds, bytes] = usage_of([&] { become(words); });
      std::string name;
      for (const std::string& word : window) name.append(word).append(" ");
      fmt::print("{:>8}  {:<22}{:>9.2f}{:>10.0f}{:>13.0f}{:>17.1f}\n", rows, name, seconds,
                 seconds * 1e9 / rows, bytes / rows, seconds / baseline.seconds);
    }
  }
  fs::remove(input);
  fs::remove(output);
}
