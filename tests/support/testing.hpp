// Catch2, version 2 or 3, and what every suite needs beside it.
#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_template_test_macros.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/generators/catch_generators_range.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <hwy/targets.h>

#include <fdweights/support/error.hpp>
#include <string>
#include <string_view>

namespace fdw::test {

constexpr double unit_roundoff = 0x1p-53;

/// Checks that `call` throws an Error with this code whose message holds `words`.
template <class Call>
void check_refused(ErrorCode code, std::string_view words, Call call) {
  try {
    call();
    FAIL_CHECK("nothing was thrown; expected an error about: " << words);
  } catch (const Error& error) {
    INFO(error.what());
    CHECK(error.code() == code);
    CHECK(std::string_view(error.what()).find(words) != std::string_view::npos);
  }
}

/// Runs `body` once on each vector target that this CPU has.
template <class Body>
void on_every_target(Body body) {
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  } const restore;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    INFO("vector target " << hwy::TargetName(target));
    body();
  }
}

}  // namespace fdw::test
