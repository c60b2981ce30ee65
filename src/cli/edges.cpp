#include "cli/edges.hpp"

#include <algorithm>
#include <string_view>

namespace fdw::cli {

OptionGroup edge_options() {
  return {"Cells, for averages",
          {{"--edges", "LIST", "The n + 1 edges of n cells, in order"},
           {"--edges-file", "FILE", "A text or npy file of edges; - is standard input"}}};
}

template <io::Readable T>
std::vector<T> chosen_edges(const Arguments& arguments, std::size_t limit) {
  arguments.require("--column", {"--edges-file"});
  if (arguments.one_of({"--edges", "--edges-file"}) == "--edges") {
    return arguments.list<T>("--edges", std::min(limit, io::max_values<T>));
  }
  std::vector<T> edges = arguments.file_list<T>("--edges-file");
  if (edges.size() > limit) {
    refuse(arguments.text("--edges-file"), " has ", edges.size(), " edges, past the limit of ",
           limit);
  }
  return edges;
}

template std::vector<double> chosen_edges(const Arguments&, std::size_t);
template std::vector<Rational> chosen_edges(const Arguments&, std::size_t);

void require_cell_formula(const Arguments& arguments) {
  for (const std::string_view edges : {"--edges", "--edges-file"}) {
    arguments.exclude(edges,
                      {"--nodes", "--nodes-file", "--grid", "--points", "--interval", "--scale",
                       "--accuracy", "--bias"},
                      "the edges take the place of nodes");
    arguments.exclude(edges,
                      {"--multiplicity", "--implicit", "--degree", "--band", "--tolerance",
                       "--speed", "--method", "--plot"},
                      "that is for values at nodes, and not for averages");
  }
}

}  // namespace fdw::cli
