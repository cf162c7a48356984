// The live scenes against their uncompressed frames, in the real window under Xvfb.

#include <gtest/gtest.h>

#include <string>

#include "tests/support/process.hpp"
#include "tests/support/screen_part.hpp"

namespace wavetex::testing {
namespace {

// Two parts of the picture, on either side of the wipe's divider and clear of the labels.
constexpr int left_part = 240;
constexpr int right_part = 500;

Image part_of(const ViewerSession& session, int left) { return screen_part(session, left, 100, {180, 400}); }

class ViewerLive : public ::testing::TestWithParam<std::string> {
 protected:
  /// Stopped, so that two windows show the same moment.
  static Words opening(bool is_compressed) {
    const std::string& scene = GetParam();
    Words words{"--scene", scene, "--set", "paused=on"};
    const Words storage = scene == "panorama" || scene == "gallery"
                              ? Words{"--frame-size", "256x128", "--stream", is_compressed ? "bc1" : "raw"}
                              : Words{"-f", is_compressed           ? "bc1"
                                            : scene == "reflection" ? "rgba16f"
                                                                    : "rgba8"};
    words.insert(words.end(), storage.begin(), storage.end());
    return words;
  }
};

TEST_P(ViewerLive, TheWipeHasTheCompressedFrameOnItsLeftAndTheUncompressedOnItsRight) {
  const auto frame_alone = [](ViewerSession& session, int part) {
    EXPECT_TRUE(session.settles_on(GetParam())) << session.viewer().err();
    return part_of(session, part);
  };
  Image uncompressed;
  {
    ViewerSession plain(opening(false));
    uncompressed = frame_alone(plain, right_part);
  }
  ViewerSession session(opening(true));
  const Image compressed = frame_alone(session, left_part);
  ASSERT_FALSE(part_of(session, right_part) == uncompressed);

  session.send({"mousemove", "100", "600", "key", "1"});
  EXPECT_TRUE(eventually([&] { return part_of(session, right_part) == uncompressed; }));
  EXPECT_TRUE(part_of(session, left_part) == compressed);
}

INSTANTIATE_TEST_SUITE_P(Scenes, ViewerLive,
                         ::testing::Values("crossfade", "reflection", "webpage", "panorama", "gallery"),
                         [](const auto& scene) { return scene.param; });

}  // namespace
}  // namespace wavetex::testing
