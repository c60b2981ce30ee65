// Weights on scattered nodes.
#include "python/bindings.hpp"

namespace fdw::python {

void bind_scattered(nb::module_& /*module*/) {}

}  // namespace fdw::python
