// What the commands make of a picture whose profile is not sRGB.

#include <gmock/gmock.h>

#include <filesystem>
#include <string>

#include "tests/support/made_profiles.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class WideGamut : public ::testing::Test {
 protected:
  /// Gives the warnings.
  static std::string succeeds(const Words& words) {
    const Finished result = wavetex_run(words);
    EXPECT_EQ(result.status, 0) << result.err;
    return result.err;
  }
  int distance_from(Rgba colour, const std::string& name) const {
    const Image image = load_image(scratch / name);
    return largest_difference(image, Image(image.size(), colour));
  }

  static constexpr Rgba stored{201, 70, 60};
  static constexpr Rgba converted{218, 56, 51};
  Scratch scratch;
  std::string picture = scratch.write(
      "wide.psd", text_of(MadePsd{.size = {8, 8},
                                  .channels = {Bytes(64, stored.r), Bytes(64, stored.g), Bytes(64, stored.b)},
                                  .resources = {{1039, made_icc("Wide one", display_p3)}}}
                              .file()));
};

TEST_F(WideGamut, IsKeptWithAWarningOrConverted) {
  for (Words words :
       {Words{"decode", picture, "-o", scratch / "a.png"}, Words{"decode", picture, "-o", scratch / "a.ktx2"},
        Words{"encode", picture, "-f", "rgba8", "-o", scratch / "b.ktx2"},
        Words{"render", picture, "--scene", "flat", "--size", "8x8", "-o", scratch / "b.png"}}) {
    SCOPED_TRACE(words[0]);
    const std::string output = std::filesystem::path(words.back()).filename();
    EXPECT_THAT(succeeds(words), HasSubstr("Wide one"));
    EXPECT_EQ(distance_from(stored, output), 0);
    EXPECT_EQ(load_texture(scratch / output).description.primaries, output.ends_with("png") ? 1 : 10);
    words.emplace_back("--to-srgb");
    EXPECT_THAT(succeeds(words), Not(HasSubstr("Wide one")));
    EXPECT_LE(distance_from(converted, output), 1);
    EXPECT_EQ(load_texture(scratch / output).description.primaries, 1);
  }
}

TEST_F(WideGamut, BlocksAreConvertedWhenDecodedButNotWhenMoved) {
  succeeds({"encode", picture, "-f", "bc7", "--mips", "-o", scratch / "a.ktx2"});
  EXPECT_EQ(succeeds({"decode", scratch / "a.ktx2", "--to-srgb", "--level", "1", "-o", scratch / "a.png"}),
            "");
  EXPECT_LE(distance_from(converted, "a.png"), 2);
  const Finished moved = wavetex_run({"decode", scratch / "a.ktx2", "--to-srgb", "-o", scratch / "a.dds"});
  EXPECT_EQ(moved.status, 2);
  EXPECT_THAT(moved.err, HasSubstr("encode --to-srgb"));
}

}  // namespace
}  // namespace wavetex::testing
