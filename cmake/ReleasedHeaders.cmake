# Headers that have moved since a release. Each old path stays, as a generated file that includes the
# new one. Both are relative to include/fdweights.
set(fdweights_moved_headers
  armadillo/axis_verbs.hpp=armadillo/axis_operator.hpp
  detail/operators/constraints.hpp=operators/boundary.hpp
  io/plot.hpp=plot/plot.hpp
  io/series_plots.hpp=plot/series_plots.hpp
  numbers/error.hpp=support/error.hpp
  numbers/matrix.hpp=support/matrix.hpp
  numbers/wide.hpp=detail/numbers/wide.hpp
  series/recurrences.hpp=detail/series/recurrences.hpp
  weights/checks.hpp=detail/weights/checks.hpp
  weights/compact.hpp=schemes/compact.hpp
  weights/dispatch.hpp=detail/weights/dispatch.hpp
  weights/generic_evaluator.hpp=detail/weights/generic_evaluator.hpp
  weights/hermite_data.hpp=schemes/hermite_data.hpp
  weights/leading_error.hpp=schemes/leading_error.hpp
  weights/node_set.hpp=detail/weights/node_set.hpp
  weights/rational_matrix.hpp=schemes/rational_matrix.hpp
  weights/request.hpp=detail/weights/request.hpp
  weights/scheme.hpp=schemes/scheme.hpp
  weights/structure.hpp=detail/weights/structure.hpp
  weights/wavenumber.hpp=schemes/wavenumber.hpp
  weights/weighted_matrix.hpp=schemes/weighted_matrix.hpp)

set(fdweights_forwarders ${PROJECT_BINARY_DIR}/forwarders)
foreach(entry ${fdweights_moved_headers})
  string(REPLACE "=" ";" paths ${entry})
  list(POP_FRONT paths old new)
  file(CONFIGURE OUTPUT ${fdweights_forwarders}/fdweights/${old} CONTENT
    "// This header has moved.\n#pragma once\n\n#include <fdweights/${new}>\n")
endforeach()
