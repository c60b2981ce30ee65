// From a file's bytes to UTF-8.
#pragma once

#include <string>

#include "cli/formats/read.hpp"

namespace fdw::io {

/// Reads UTF-8, UTF-16 and UTF-32, and anything else as Windows-1252: digits are the same in every
/// code page. Every line end becomes '\n' and every kind of space a blank; invisible marks go.
std::string decoded(Source source);

}  // namespace fdw::io
