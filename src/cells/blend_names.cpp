#include <fdweights/cells/weno.hpp>
#include <fdweights/support/error.hpp>

#include "support/named.hpp"

namespace fdw {

std::string_view name(Blend blend) {
  switch (blend) {
    case Blend::z:
      return "z";
    case Blend::jiang_shu:
      return "jiang-shu";
  }
  detail::fail(ErrorCode::invalid_argument, "there is no blend number ", static_cast<int>(blend),
               "; give Blend::z or Blend::jiang_shu");
}

Blend blend_named(std::string_view text) { return detail::named(text, all_blends, "blend"); }

}  // namespace fdw
