#include <fdweights/grids.hpp>
#include <fdweights/support/error.hpp>

#include "support/named.hpp"

namespace fdw {

std::string_view name(Grid grid) {
  switch (grid) {
    case Grid::chebyshev:
      return "chebyshev";
    case Grid::chebyshev_gauss:
      return "chebyshev-gauss";
    case Grid::legendre:
      return "legendre";
    case Grid::legendre_lobatto:
      return "legendre-lobatto";
    case Grid::equispaced:
      return "equispaced";
    case Grid::fourier:
      return "fourier";
    case Grid::hermite:
      return "hermite";
    case Grid::laguerre:
      return "laguerre";
    case Grid::legendre_radau:
      return "legendre-radau";
    case Grid::sinc:
      return "sinc";
  }
  detail::fail(ErrorCode::invalid_argument, "there is no grid number ", static_cast<int>(grid));
}

Grid grid_named(std::string_view text) { return detail::named(text, all_grids, "grid"); }

}  // namespace fdw
