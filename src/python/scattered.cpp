// Weights on scattered nodes. Points come as their coordinates, row after row.
#include <cstdint>
#include <fdweights/scattered.hpp>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

Fit fit_named(Name text) {
  return chosen<Fit>(text, "fit", {{"spline", Fit::spline}, {"least-squares", Fit::least_squares}});
}

/// The coordinates, and how many each point has, which is at least one.
template <class T>
using PointRows = std::pair<std::vector<T>, std::size_t>;

template <class T>
MatrixView<const T> point_view(const PointRows<T>& points) {
  const auto& [values, columns] = points;
  return {values.data(), values.size() / columns, columns, columns, 1};
}

template <class T>
void bind_scattered_stencil(nb::module_& module) {
  module.def(
      "scattered_weights",
      [](const PointRows<T>& nodes, const Partials& derivative, const std::vector<T>& at,
         std::optional<int> degree, Name fit) {
        return scattered_weights(point_view(nodes), derivative, {at, degree, fit_named(fit)});
      },
      Unlocked());
  module.def(
      "scattered_degree",
      [](const PointRows<T>& nodes, const std::vector<T>& weights, const Partials& derivative,
         const std::vector<T>& at) {
        return scattered_degree(point_view(nodes), weights, derivative, at);
      },
      Unlocked());
}

}  // namespace

void bind_scattered(nb::module_& module) {
  nb::class_<Partials>(module, "Partials")
      .def(nb::init<Name>())
      .def_static("of_orders", [](const std::vector<int>& orders) { return Partials(orders); })
      .def_static("laplacian", &Partials::laplacian);
  bind_scattered_stencil<double>(module);
  bind_scattered_stencil<Rational>(module);

  nb::class_<BasicCloud>(module, "Cloud")
      .def_static(
          "make",
          [](const PointRows<double>& nodes, std::optional<int> degree,
             std::optional<std::size_t> width, Name fit) {
            return BasicCloud(point_view(nodes), {degree, width, fit_named(fit)});
          },
          Unlocked())
      .def("size", &BasicCloud::size)
      .def("dimensions", &BasicCloud::dimensions)
      .def(
          "matrices",
          [](const BasicCloud& cloud, const std::vector<Partials>& derivatives,
             const std::optional<PointRows<double>>& at, std::size_t first,
             std::optional<std::size_t> count) {
            const CloudRows rows{at ? point_view(*at) : OptionalPoints(), first, count};
            // SciPy's own index type holds max_cloud_entries, so nothing is copied again.
            std::vector<decltype(compressed(Csr<std::int32_t>()))> result;
            for (auto& matrix : cloud.csrs<std::int32_t>(derivatives, rows)) {
              result.push_back(compressed(std::move(matrix)));
            }
            return result;
          },
          Unlocked());
}

}  // namespace fdw::python
