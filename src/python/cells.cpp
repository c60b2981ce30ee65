// Weights for cell averages.
#include "python/bindings.hpp"

namespace fdw::python {

void bind_cells(nb::module_& /*module*/) {}

}  // namespace fdw::python
