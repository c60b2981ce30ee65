// A plain sum over the modes, which shares nothing with the closed forms of fourier_diffmat:
//
//   w_d = (1 / n) sum_k c_k (k omega)^m cos(2 pi k d / n + m pi / 2),   k from 0 to n / 2,
//
// where c_k is 2, but 1 for the constant and for the highest mode on an even number of nodes.
#include "analysis/fourier_reference.hpp"

namespace fdw::detail {
namespace {

constexpr long fourier_reference_bits = 320;
/// A sum this close to its own rounding errors is a true zero.
constexpr long fourier_noise_bits = 64;

std::vector<Mpfr> fourier_reference_weights(std::size_t n, double turn, int order,
                                            Precision precision) {
  const Mpfr pi = Mpfr::pi(precision);
  const Mpfr count = integer<Mpfr>(n);
  std::vector<Mpfr> cosines, modes;
  for (std::size_t r = 0; r < n; ++r) {
    cosines.push_back(cos(2 * pi * integer<Mpfr>(r) / count + pi * (order % 4) / 2));
  }
  // At odd orders the highest mode of an even grid vanishes on the nodes.
  Mpfr size;
  for (std::size_t k = 0; 2 * k + static_cast<std::size_t>(order % 2) <= n; ++k) {
    Mpfr mode = 2 * pi * integer<Mpfr>(k) / Mpfr(turn, precision);
    mpfr_pow_si(mode.get(), mode.get(), order, MPFR_RNDN);
    modes.push_back(mode * (k == 0 || 2 * k == n ? 1 : 2) / count);
    size += abs(modes.back());
  }
  const Mpfr noise = ldexp(size, fourier_noise_bits - precision.bits());
  std::vector weights(n, Mpfr(0, precision));
  for (std::size_t d = 0; d < n; ++d) {
    Mpfr& sum = weights[d];
    for (std::size_t k = 0; k < modes.size(); ++k) {
      mpfr_fma(sum.get(), modes[k].get(), cosines[k * d % n].get(), sum.get(), MPFR_RNDN);
    }
    if (abs(sum) < noise) sum = Mpfr(0, precision);
  }
  return weights;
}

const Mesh& even_mesh(const Mesh& mesh) {
  if (mesh.size() < 3) {
    fail(ErrorCode::too_few_nodes, "the audit of a Fourier matrix needs at least 3 nodes, but has ",
         mesh.size());
  }
  if (!mesh.uniform()) {
    fail(ErrorCode::invalid_argument,
         "a dense periodic matrix is audited as a Fourier matrix, whose nodes divide the period "
         "evenly; check the period, or ask for a banded audit if its rows are stencils");
  }
  return mesh;
}

}  // namespace

FourierReference::FourierReference(const Mesh& mesh, int order, const Trial& trial)
    : trial_(&trial), samples_(trial.function, ExactNodes(even_mesh(mesh).nodes(), {})) {
  // Where the highest mode vanishes, the next is smaller by no more than a bit for each order.
  const Precision precision = Precision::from_bits(fourier_reference_bits + order);
  const std::size_t n = mesh.nodes().size();
  weights_ = fourier_reference_weights(n, mesh.turn(), order, precision);
  const Mpfr spacing = Mpfr(mesh.turn(), precision) / integer<Mpfr>(n);
  for (std::size_t j = 0; j < n; ++j) {
    Mpfr weight = weights_[j];
    split_.push_back(split_weight(weight));
    const Mpfr node = Mpfr(mesh.nodes()[0], precision) + spacing * integer<Mpfr>(j);
    const std::vector<Mpfr> f = derivatives_up_to(trial.function, node, order);
    values_.push_back(f.front());
    derivatives_.push_back(f.back());
    // The rounding of a node shows as an error of its sample.
    samples_.roundings[j] = Mpfr(samples_.values[j], precision) - f.front();
  }
}

ReferenceRow FourierReference::row(std::size_t i) const {
  const std::size_t n = weights_.size();
  std::vector<ReferenceWeight> weights(n);
  Mpfr interpolated(0, weights_[0].precision());
  for (std::size_t j = 0; j < n; ++j) {
    const std::size_t d = (i + n - j) % n;
    weights[j] = split_[d];
    mpfr_fma(interpolated.get(), weights_[d].get(), values_[j].get(), interpolated.get(),
             MPFR_RNDN);
  }
  return {std::move(weights), samples_, derivatives_[i], interpolated, trial_->scales.back()};
}

}  // namespace fdw::detail
