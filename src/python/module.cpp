// The module fdweights._core, which only the package's own Python files call.
#include <exception>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

void raise_in_python(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const nb::module_ errors = nb::module_::import_("fdweights._errors");
    const nb::object code = errors.attr("CODES")[static_cast<int>(error.code()) - 1];
    const nb::object type = errors.attr("Error");
    PyErr_SetObject(type.ptr(), type(error.what(), code).ptr());
  }
}

}  // namespace
}  // namespace fdw::python

NB_MODULE(_core, module) {
  using namespace fdw::python;
  nb::register_exception_translator(raise_in_python);
  // Objects that a daemon thread or a traceback still holds at exit are no fault of the caller's.
  nb::set_leak_warnings(false);
  Unlock::prepare_for_exit();
  module.attr("version") = FDWEIGHTS_VERSION;
  bind_grids(module);
  bind_weights(module);
  bind_schemes(module);
  bind_integrals(module);
  bind_operators(module);
  bind_grid_operator(module);
  bind_boundary(module);
  bind_waves(module);
  bind_scattered(module);
  bind_cells(module);
  bind_analysis(module);
  bind_series(module);
}
