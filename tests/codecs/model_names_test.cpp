// Which spellings of a name in a model are the same name.

#include <gtest/gtest.h>

#include "assets/models/names.hpp"

namespace wavetex::testing {
namespace {

TEST(ModelNames, MatchInAnyCaseAndScript) {
  EXPECT_EQ(loose_name("Wall.PNG"), U"wall.png");
  EXPECT_EQ(loose_name("ΟΔΌΣ"), loose_name("οδός"));
  EXPECT_EQ(loose_name("STRASSE"), loose_name("Straße"));
  EXPECT_EQ(loose_name("\u2C00"), loose_name("\u2C30"));  // Glagolitic.
  EXPECT_EQ(loose_name(""), U"");
}

TEST(ModelNames, MatchWithMarksComposedOrApartInEitherOrder) {
  EXPECT_EQ(loose_name("\u1EC6"), loose_name("e\u0323\u0302"));
  EXPECT_EQ(loose_name("\u1EC6"), loose_name("e\u0302\u0323"));
  EXPECT_EQ(loose_name("\uD55C"), loose_name("\u1112\u1161\u11AB"));  // Hangul.
  EXPECT_NE(loose_name("\u00E9"), loose_name("e"));
}

TEST(ModelNames, TakeBytesThatAreNotUtf8AsLatin1) {
  EXPECT_EQ(loose_name("CAF\xC9.png"), loose_name("caf\u00E9.png"));
  EXPECT_EQ(loose_name("caf\xE9"), loose_name("caf\u00E9"));
}

}  // namespace
}  // namespace wavetex::testing
