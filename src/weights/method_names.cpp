#include <fdweights/weights/options.hpp>

#include "support/named.hpp"

namespace fdw {

std::string_view name(Method method) {
  switch (method) {
    case Method::partial_products:
      return "partial-products";
    case Method::welfert:
      return "welfert";
    case Method::series_inversion:
      return "series-inversion";
    case Method::welfert_negative_sum:
      return "welfert-negative-sum";
    case Method::fornberg:
      return "fornberg";
    case Method::hybrid:
      return "hybrid";
  }
  detail::fail(ErrorCode::invalid_argument, "there is no method number ", static_cast<int>(method));
}

Method method_named(std::string_view text) { return detail::named(text, all_methods, "method"); }

}  // namespace fdw
