#include "app/study/headline.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace wavetex::testing {
namespace {

TEST(Headline, SaysWhatTheFiguresAre) {
  const app::Standing bc1{"BC1", 1000, 38};
  EXPECT_EQ(app::headline({"A", 503, 40}, bc1),
            "A takes half of BC1's memory, and is closer to the original");
  EXPECT_EQ(app::headline({"A", 400, 36}, bc1),
            "A takes 40% of BC1's memory, and is further from the original");
  EXPECT_EQ(app::headline({"A", 3400, INFINITY}, bc1), "A takes 3.4 times BC1's memory, and is exact");
  EXPECT_EQ(app::headline({"A", 2000, 38.1}, bc1),
            "A takes twice BC1's memory, and is as close to the original");
  EXPECT_EQ(app::headline({"A", 250, {}}, bc1), "A takes a quarter of BC1's memory");
}

}  // namespace
}  // namespace wavetex::testing
