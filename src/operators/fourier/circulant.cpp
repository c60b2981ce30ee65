// A real line is transformed as a complex one of half its length. Taking two lines as one complex
// line would be as quick, but a large or missing value in one would then spoil the other.
#include "operators/fourier/circulant.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

using PreciseList = std::vector<PreciseComplex>;

/// Lines that lie side by side share cache lines, so so many are copied together.
constexpr std::size_t lines_in_batch = 8;
/// The least number of points that is worth a thread.
constexpr std::size_t points_in_task = 32'768;

/// Whether the transform has its own quick steps for all the factors.
bool has_small_factors(std::size_t n) {
  for (const std::size_t factor : {2, 3, 5}) {
    while (n % factor == 0) n /= factor;
  }
  return n == 1;
}

std::size_t padded_length(std::size_t n) {
  while (!has_small_factors(n)) ++n;
  return 2 * n;
}

/// exp(2 pi i k / n).
PreciseComplex unit_root(std::size_t k, std::size_t n) {
  return std::polar(1.0L, 2 * std::numbers::pi_v<long double> * static_cast<long double>(k % n) /
                              static_cast<long double>(n));
}

PreciseList transformed(const kissfft<long double>& transform, const PreciseList& values) {
  PreciseList modes(values.size());
  transform.transform(values.data(), modes.data());
  return modes;
}

/// The eigenvalues of a larger circulant matrix, of a length that suits the transform, whose
/// leading block is the given one.
PreciseList embedded(std::span<const PreciseComplex> eigenvalues, std::size_t length) {
  // The matrix's first column is an inverse transform of length n. Since 2 j k is
  // j^2 + k^2 - (j - k)^2, that is a convolution with a chirp (Bluestein).
  const std::size_t n = eigenvalues.size();
  const kissfft<long double> forward(length, false);
  PreciseList chirp(n), a(length), b(length);
  for (std::size_t k = 0; k < n; ++k) {
    chirp[k] = unit_root(k * k, 2 * n);
    a[k] = eigenvalues[k] * chirp[k];
    b[k] = b[(length - k) % length] = std::conj(chirp[k]);
  }
  a = transformed(forward, a);
  b = transformed(forward, b);
  for (std::size_t k = 0; k < length; ++k) a[k] *= b[k];
  // A second forward transform is the inverse one, read backwards.
  a = transformed(forward, a);
  std::ranges::fill(b, 0);
  for (std::size_t j = 0; j < n; ++j) {
    b[j] = (chirp[j] * a[(length - j) % length]).real() / static_cast<long double>(n * length);
    if (j > 0) b[length - n + j] = b[j];
  }
  return transformed(forward, b);
}

/// Without the tests for infinities that the standard product makes.
std::complex<double> plain_product(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace

std::size_t transform_length(std::size_t n) {
  return n % 2 == 0 && has_small_factors(n) ? n : padded_length(n);
}

CirculantProduct::CirculantProduct(std::span<const PreciseComplex> eigenvalues)
    : points_(eigenvalues.size()),
      half_(transform_length(points_) / 2),
      forward_(half_, false),
      backward_(half_, true) {
  PreciseList padded;
  if (2 * half_ != points_) eigenvalues = padded = embedded(eigenvalues, 2 * half_);
  // This takes the transforms of the even and the odd points apart, multiplies the modes of the
  // whole line, and puts the two together again.
  const auto scale = static_cast<long double>(2 * half_);
  for (std::size_t k = 0; k < half_; ++k) {
    const PreciseComplex mean = (eigenvalues[k] + eigenvalues[k + half_]) / scale;
    const PreciseComplex gap = (eigenvalues[k] - eigenvalues[k + half_]) / scale;
    const PreciseComplex root = unit_root(k, 2 * half_);
    own_.emplace_back(mean - gap * root.imag());
    mirror_.emplace_back(gap * PreciseComplex(0, root.real()));
  }
}

void CirculantProduct::multiply(Complex* line, Complex* modes) const {
  forward_.transform(line, modes);
  for (std::size_t k = 0; 2 * k <= half_; ++k) {
    const std::size_t opposite = k == 0 ? 0 : half_ - k;
    const Complex a = modes[k];
    const Complex b = modes[opposite];
    modes[k] = plain_product(own_[k], a) + plain_product(mirror_[k], std::conj(b));
    modes[opposite] =
        plain_product(own_[opposite], b) + plain_product(mirror_[opposite], std::conj(a));
  }
  backward_.transform(modes, line);
}

void CirculantProduct::apply(const Lines& lines) const {
  const Sheets<const double>& f = lines.values();
  const Sheets<double>& g = lines.result();
  const std::size_t batch = lines.end_to_end() ? 1 : std::min(lines_in_batch, f.lines());
  const std::size_t share = batch * (1 + points_in_task / (batch * points_));
  // A little more than a line, so that the lines of a batch fall in different sets of the cache.
  const std::size_t room = half_ + 4;
  parallel_for((f.lines() + share - 1) / share, true, [&](std::size_t task) {
    std::vector<Complex> work((batch + 1) * room);
    const MatrixView<double> copies{reinterpret_cast<double*>(work.data()), 2 * room, batch};
    const std::size_t last = std::min((task + 1) * share, f.lines());
    for (std::size_t first = task * share; first < last; first += batch) {
      const std::size_t count = std::min(batch, last - first);
      std::array<const double*, lines_in_batch> from{};
      std::array<double*, lines_in_batch> to{};
      for (std::size_t l = 0; l < count; ++l) {
        from[l] = f.line(first + l);
        to[l] = g.line(first + l);
        std::fill(&copies(points_, l), &copies(2 * half_, l), 0);
      }
      for (std::size_t i = 0; i < points_; ++i) {
        for (std::size_t l = 0; l < count; ++l) copies(i, l) = from[l][i * f.first.row_stride];
      }
      for (std::size_t l = 0; l < count; ++l) multiply(&work[l * room], &work[batch * room]);
      for (std::size_t i = 0; i < points_; ++i) {
        for (std::size_t l = 0; l < count; ++l) to[l][i * g.first.row_stride] = copies(i, l);
      }
    }
  });
}

}  // namespace fdw::detail
