// Materials and lists of files in the real window, under Xvfb.

#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <string>

#include "codecs/core/file_io.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

namespace fs = std::filesystem;

const Words over_the_picture{"mousemove", "300", "200"};

/// A part of the lit ball, left of the wipe's divider.
Image left_picture(const ViewerSession& session) {
  const Image screen = session.screenshot();
  Image part({120, 200});
  for (int y = 0; y < part.height(); ++y) std::copy_n(screen.row(200 + y) + 340, part.width(), part.row(y));
  return part;
}

bool changes_from(const ViewerSession& session, const Image& before) {
  return eventually([&] { return rgba_psnr(left_picture(session), before) < 45; });
}

void answer_dialog(const ViewerSession& session, const char* shortcut, const std::string& text) {
  session.send({"key", shortcut});
  ASSERT_TRUE(session.prompts_for("text"));
  session.send({"type", "--delay", "0", text});
  session.send({"key", "Return"});
  ASSERT_TRUE(session.prompts_for("none"));
}

Image ripples(Extent size) {
  Image normals(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x)
      normals.at(x, y) = {static_cast<std::uint8_t>(98 + 4 * (x % 16)),
                          static_cast<std::uint8_t>(98 + 2 * (y % 32)), 250, 255};
  }
  return normals;
}

class ViewerMaterials : public ::testing::Test {
 protected:
  ViewerMaterials() {
    fs::create_directory(wall);
    save_png(wall + "/wall_colour.png", mixed_picture({128, 128}));
    save_png(wall + "/wall_normal.png", ripples({64, 64}));
    save_png(wall + "/wall_roughness.png", Image({32, 32}, {90, 90, 90, 255}));
  }

  [[nodiscard]] Words opening(const Words& more) const {
    Words words{wall, "--set", "paused=on"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  Scratch scratch;
  std::string wall = scratch / "wall";
};

TEST_F(ViewerMaterials, UnrelatedPicturesAreAListThatIsSteppedThroughAndClicked) {
  fs::create_directory(scratch / "photos");
  for (const char* name : {"alps", "beach", "city"})
    save_png(scratch / "photos/" + name + ".png", noise({32, 32}, false, name[0]));
  ViewerSession session({scratch / "photos", "--scene", "flat", "-f", "bc1"});
  ASSERT_TRUE(session.settles_on("1 of 3: alps.png")) << session.viewer().err();
  session.send({"mousemove", "600", "300", "key", "Left"});
  ASSERT_TRUE(session.settles_on("3 of 3: city.png"));
  session.send({"mousemove", "60", "112", "click", "1"});
  ASSERT_TRUE(session.settles_on("2 of 3: beach.png"));
  session.send({"key", "Right"});
  EXPECT_TRUE(session.settles_on("3 of 3: city.png"));
}

TEST_F(ViewerMaterials, OneMapTakesAFormatOfItsOwnAndKeepsItWhenAnotherChangesOnDisk) {
  ViewerSession session(opening({"-f", "bc1", "-f", "bc1"}));
  ASSERT_TRUE(session.settles_on("wall - bc1 | bc1")) << session.viewer().err();
  session.send(over_the_picture);
  session.send({"key", "ctrl+Down", "v", "u"});
  ASSERT_TRUE(session.settles_on("wall - bc1 + rgba8 in "));

  const Image before = left_picture(session);
  save_png(wall + "/wall_colour.png", Image({128, 128}, {20, 200, 20, 255}));
  ASSERT_TRUE(changes_from(session, before));
  ASSERT_TRUE(session.settles_on("wall - bc1 + rgba8 in "));

  answer_dialog(session, "ctrl+s", "normal.wtx");
  session.send({"key", "ctrl+Up"});
  ASSERT_TRUE(eventually([&] { return fs::exists(scratch / "normal.wtx"); }));
  answer_dialog(session, "ctrl+s", "colour.wtx");
  ASSERT_TRUE(eventually([&] { return fs::exists(scratch / "colour.wtx"); }));
  EXPECT_TRUE(load_image(scratch / "normal.wtx") == ripples({64, 64}));
  EXPECT_EQ(load_texture(scratch / "colour.wtx").spec.name(), "bc1");
  EXPECT_GT(load_image(scratch / "colour.wtx").at(5, 5).g, 190);
}

}  // namespace
}  // namespace wavetex::testing
