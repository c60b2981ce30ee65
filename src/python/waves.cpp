// Stencils for waves.
#include "python/bindings.hpp"

namespace fdw::python {

void bind_waves(nb::module_& /*module*/) {}

}  // namespace fdw::python
