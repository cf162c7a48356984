#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <string>

#include "tests/support/process.hpp"

// Running the program, with expectations of how it ends.

namespace wavetex::testing {

inline void succeed(const Words& words) {
  const Finished result = wavetex_run(words);
  ASSERT_EQ(result.status, 0) << result.err;
}

inline nlohmann::json json_of(Words words) {
  words.emplace_back("--json");
  const Finished result = wavetex_run(words);
  EXPECT_EQ(result.status, 0) << result.err;
  return nlohmann::json::parse(result.out);
}

/// With a message of one line.
inline void expect_failure(const Words& words, int status, const std::string& cause,
                           const Words& environment = {}) {
  const Finished result = wavetex_run(words, environment);
  EXPECT_EQ(result.status, status) << result.err;
  EXPECT_THAT(result.err, ::testing::HasSubstr(cause));
  EXPECT_EQ(std::ranges::count(result.err, '\n'), 1) << result.err;
}

}  // namespace wavetex::testing
