// The real window under Xvfb, driven by xdotool.

#include <gmock/gmock.h>

#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

using ::testing::HasSubstr;

// Places in the default layout.
const Words over_the_rate_slider{"mousemove", "1090", "65"};
const Words over_the_divider{"mousemove", "475", "300"};

/// The part of the view that side A has.
Image left_picture(const ViewerSession& session) {
  const Image screen = session.screenshot();
  Image part({300, 300});
  for (int y = 0; y < part.height(); ++y) std::copy_n(screen.row(250 + y) + 160, part.width(), part.row(y));
  return part;
}

class Viewer : public ::testing::Test {
 protected:
  Viewer() {
    save_png(scratch / "first.png", mixed_picture({192, 192}));
    save_png(scratch / "second.png", noise({64, 64}, false));
  }

  static bool changes_from(const ViewerSession& session, const Image& before) {
    return eventually([&] { return rgba_psnr(left_picture(session), before) < 45; });
  }

  Scratch scratch;
};

TEST_F(Viewer, TheRateSliderChangesThePicture) {
  ViewerSession session({scratch / "first.png", "--scene", "flat", "--filter", "bilinear", "-f",
                         "wavelet:filter=haar", "-f", "bc1"});
  ASSERT_TRUE(session.settles_on("wavelet:filter=haar | bc1")) << session.viewer().err();
  const Image before = left_picture(session);
  session.send(over_the_rate_slider);
  session.send({"click", "1"});
  ASSERT_TRUE(session.settles_on("bpp=0."));
  EXPECT_TRUE(changes_from(session, before));
}

TEST_F(Viewer, TheThresholdTheWipeAndTheFormatFollowTheUser) {
  ViewerSession session({scratch / "first.png", "--scene", "flat", "-f", "gst:threshold=900", "-f", "rgba8"});
  ASSERT_TRUE(session.settles_on("threshold=900 | original")) << session.viewer().err();
  const Image coarse = left_picture(session);
  session.send(over_the_divider);
  session.send({"mousedown", "1", "mousemove", "100", "300", "mouseup", "1"});
  ASSERT_TRUE(changes_from(session, coarse));
  session.send({"key", "bracketleft"});
  EXPECT_TRUE(session.settles_on("threshold=720"));
  session.send({"key", "Down"});
  EXPECT_TRUE(session.settles_on("lossless | original"));
}

TEST_F(Viewer, OpensAFileAndSavesATextureAskingBeforeItOverwrites) {
  ViewerSession session({"--scene", "flat", "-f", "bc1"});
  ASSERT_TRUE(session.settles_on("masonry - bc1")) << session.viewer().err();
  const auto answer_dialog = [&](const char* shortcut, const std::string& text) {
    ASSERT_TRUE(session.prompts_for("none"));
    session.send({"mousemove", "600", "400", "key", shortcut});
    ASSERT_TRUE(session.prompts_for("text"));
    session.send({"type", text});
    session.send({"key", "Return"});
  };
  answer_dialog("ctrl+o", scratch / "first.png");
  ASSERT_TRUE(session.settles_on("first.png - bc1"));

  scratch.write("saved.dds", "old");
  answer_dialog("ctrl+s", "saved.dds");
  ASSERT_TRUE(session.prompts_for("overwrite"));
  EXPECT_EQ(text_of(read_file(scratch / "saved.dds")), "old");
  session.send({"key", "y"});
  ASSERT_TRUE(eventually([&] { return read_file(scratch / "saved.dds").size() > 3; }));
  EXPECT_GT(rgba_psnr(load_image(scratch / "saved.dds"), load_image(scratch / "first.png")), 25);
}

TEST_F(Viewer, MatchesOneSideToTheOther) {
  ViewerSession session(
      {scratch / "first.png", "--scene", "flat", "-f", "gst", "-f", "wavelet:filter=haar,bpp=1.5"});
  ASSERT_TRUE(session.settles_on("gst | wavelet")) << session.viewer().err();
  session.send({"mousemove", "600", "400", "key", "s"});
  EXPECT_TRUE(session.settles_on("gst:bpp=1."));
  session.send({"key", "x"});
  EXPECT_TRUE(session.settles_on("| gst:bpp=1."));
  session.send({"key", "u"});
  EXPECT_TRUE(session.settles_on("original | gst"));
}

TEST_F(Viewer, ReloadsAChangedFileAndKeepsThePictureOfADamagedOne) {
  ViewerSession session({scratch / "first.png", "--scene", "flat", "-f", "rgba8"});
  ASSERT_TRUE(session.settles_on("first.png - original | bc1")) << session.viewer().err();
  const Image before = left_picture(session);
  scratch.write("first.png", "\x89PNG\r\n");
  ASSERT_TRUE(eventually([&] { return session.viewer().err().find("truncated") != std::string::npos; }));
  EXPECT_TRUE(left_picture(session) == before);
  save_png(scratch / "first.png", noise({64, 64}, false));
  EXPECT_TRUE(changes_from(session, before));
  session.send({"mousemove", "600", "400", "key", "Right"});
  EXPECT_TRUE(session.settles_on("second.png"));
}

TEST_F(Viewer, IgnoresDamagedSettingsAndWritesGoodOnes) {
  ViewerSession session({"--scene", "flat", "-f", "bc7"}, "{\"formats\": [3");
  ASSERT_TRUE(session.settles_on("bc7 | bc1"));
  EXPECT_THAT(session.viewer().err(), HasSubstr("settings are damaged"));
  session.send({"mousemove", "600", "400", "key", "ctrl+q"});
  EXPECT_EQ(session.viewer().wait().status, 0);
  EXPECT_THAT(std::string(text_of(read_file(session.home() / "wavetex/settings.json"))), HasSubstr("bc7"));
}

}  // namespace
}  // namespace wavetex::testing
