// Scattered nodes behind a handle.
#include <algorithm>
#include <fdweights/scattered/cloud.hpp>
#include <memory>
#include <vector>

#include "c/arguments.hpp"
#include "c/handles.hpp"
#include "c/status.hpp"

struct fdw_cloud {
  fdw::BasicCloud nodes;
};

namespace fdw::c {
namespace {

CloudOptions cloud_options(const fdw_cloud_options* options) {
  if (options == nullptr) return {};
  if (options->width < 0) {
    detail::fail(ErrorCode::invalid_argument, "the width is ", options->width,
                 "; it must be positive, or 0 for the default");
  }
  return {.degree = unless_zero(options->degree),
          .width = unless_zero(static_cast<std::size_t>(options->width)),
          .fit = static_cast<Fit>(options->fit)};
}

CloudRows cloud_rows(const fdw_cloud_rows* rows, std::size_t dimensions) {
  if (rows == nullptr) return {};
  CloudRows chosen{.first = rows->first};
  if (rows->count != nullptr) chosen.count = *rows->count;
  if (rows->at != nullptr || rows->points != 0) {
    chosen.at =
        strided_matrix(rows->at, rows->layout, rows->leading, rows->points, dimensions, "at");
  }
  return chosen;
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_cloud_create(fdw_cloud** result, const double* nodes, int layout, size_t leading,
                     size_t count, size_t dimensions, const fdw_cloud_options* options) {
  return create_handle(result, [&] {
    return fdw::BasicCloud(strided_matrix(nodes, layout, leading, count, dimensions, "nodes"),
                           cloud_options(options));
  });
}

void fdw_cloud_destroy(fdw_cloud* cloud) { delete cloud; }

int fdw_cloud_matrix(const fdw_cloud* cloud, fdw_sparse** result, const char* derivative,
                     const fdw_cloud_rows* rows) {
  return fdw_cloud_matrices(cloud, result, &derivative, 1, rows);
}

int fdw_cloud_matrices(const fdw_cloud* cloud, fdw_sparse** results, const char* const* derivatives,
                       size_t count, const fdw_cloud_rows* rows) {
  return status_of([&] {
    const auto handles = array(results, count, "result");
    std::ranges::fill(handles, nullptr);
    const fdw::BasicCloud& nodes = pointee(cloud, "cloud").nodes;
    std::vector<fdw::Partials> wanted;
    for (const char* text : array(derivatives, count, "derivatives")) {
      wanted.emplace_back(&pointee(text, "derivative"));
    }
    std::vector<std::unique_ptr<fdw_sparse>> made;
    for (fdw::Csr<>& matrix : nodes.csrs(wanted, cloud_rows(rows, nodes.dimensions()))) {
      made.push_back(std::make_unique<fdw_sparse>(fdw_sparse{std::move(matrix), nodes.size()}));
    }
    std::ranges::transform(made, handles.begin(), [](auto& matrix) { return matrix.release(); });
  });
}
