// On Windows, a test that checks our files with another program is skipped from there on.

#include <gtest/gtest.h>

#include "tests/support/process.hpp"

namespace wavetex::testing {

Finished run(const Words& words, const Words& /*environment*/) {
  [&] { GTEST_SKIP() << words[0] << " is not run on this system"; }();
  throw ::testing::AssertionException({::testing::TestPartResult::kSkip, __FILE__, __LINE__, ""});
}

}  // namespace wavetex::testing
