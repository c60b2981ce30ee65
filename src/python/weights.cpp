#include <fdweights/operators/fourier.hpp>
#include <fdweights/weights.hpp>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

/// A result that is about to be filled. NumPy allocates it where it can: it clears nothing, and
/// asks for huge pages, which a large matrix needs to be written at full speed.
template <Scalar T>
class NewMatrix {
 public:
  NewMatrix(std::size_t rows, std::size_t columns) {
    if constexpr (Packed<T>) {
      array_ = nb::module_::import_("numpy").attr("empty")(nb::make_tuple(rows, columns),
                                                           Real<T> ? "float64" : "complex128", "F");
      view_ = {nb::cast<nb::ndarray<T, nb::f_contig>>(array_, false).data(), rows, columns};
    } else {
      fractions_ = std::make_unique<Matrix<T>>(rows, columns);
      view_ = fractions_->view();
    }
  }

  [[nodiscard]] MatrixView<T> view() const { return view_; }
  [[nodiscard]] nb::object take() { return fractions_ ? to_array(std::move(*fractions_)) : array_; }

 private:
  nb::object array_;
  std::unique_ptr<Matrix<T>> fractions_;
  MatrixView<T> view_;
};

/// The matrix of that order, after those of all lower orders if `up_to` is set.
template <Scalar T>
nb::list plan_matrices(const Plan<T>& plan, int order, const std::vector<T>& at, bool up_to) {
  detail::require_order(order, plan.size());
  std::vector<NewMatrix<T>> matrices;
  std::vector<MatrixView<T>> views;
  for (int k = up_to ? 0 : order; k <= order; ++k) {
    views.push_back(matrices.emplace_back(at.size(), plan.size()).view());
  }
  {
    const Unlock unlocked;
    up_to ? plan.diffmat_up_to(views, order, at) : plan.diffmat(views[0], order, at);
  }
  nb::list result;
  for (NewMatrix<T>& matrix : matrices) result.append(matrix.take());
  return result;
}

template <Scalar T>
void bind_plan(nb::module_& module, const char* class_name) {
  nb::class_<Plan<T>>(module, class_name)
      .def("matrices", plan_matrices<T>)
      .def(
          "weights",
          [](const Plan<T>& plan, int order, const T& at) { return plan.weights(order, at); },
          Unlocked())
      .def(
          "weights_up_to",
          [](const Plan<T>& plan, int order, const T& at) {
            detail::require_order(order, plan.size());
            Matrix<T> result(static_cast<std::size_t>(order) + 1, plan.size());
            plan.weights_up_to(result.view(), order, at);
            return result;
          },
          Unlocked());
  module.def(
      "plan",
      [](const std::vector<T>& nodes, Name method, Name rounding) {
        return Plan<T>(nodes, {method_named(method), rounding_named(rounding)});
      },
      Unlocked());
  module.def(
      "weights",
      [](const std::vector<T>& nodes, int order, const T& at, Name method, Name rounding) {
        return weights(nodes, order, {at, method_named(method), rounding_named(rounding)});
      },
      Unlocked());
}

nb::object fourier_matrix(std::size_t points, int order, std::optional<double> period,
                          const MaybeList<double>& at, double origin, Name rounding) {
  detail::require_fourier(points, order);
  const FourierOptions options{period, viewed(at), origin, rounding_named(rounding)};
  NewMatrix<double> result(at ? at->size() : points, points);
  {
    const Unlock unlocked;
    fourier_diffmat(result.view(), order, options);
  }
  return result.take();
}

}  // namespace

void bind_weights(nb::module_& module) {
  module.attr("default_method") = name(PlanOptions{}.method);
  module.def("methods", [] {
    std::vector<Name> names;
    names.reserve(all_methods.size());
    for (const Method method : all_methods) names.push_back(name(method));
    return names;
  });
  bind_plan<double>(module, "Plan");
  bind_plan<Complex>(module, "ComplexPlan");
  bind_plan<Rational>(module, "ExactPlan");
  module.def("fourier_diffmat", fourier_matrix);
}

}  // namespace fdw::python
