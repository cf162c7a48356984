// The real window under Xvfb, driven by xdotool.

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <stop_token>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "app/study/frame_error.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/flip.hpp"
#include "tests/support/process.hpp"
#include "tests/support/screen_part.hpp"

namespace wavetex::testing {
namespace {

using ::testing::HasSubstr;

// Places in the default layout.
const Words over_the_rate_slider{"mousemove", "1090", "65"};
const Words over_the_divider{"mousemove", "475", "300"};

/// The part of the view that side A has.
Image left_picture(const ViewerSession& session) { return screen_part(session, 160, 250, {300, 300}); }

/// The top left corners of the exact copies of `part` on the screen.
std::vector<std::array<int, 2>> copies_of(const Image& part, const Image& screen) {
  std::vector<std::array<int, 2>> corners;
  for (int y = 0; y + part.height() <= screen.height(); ++y) {
    for (int x = 0; x + part.width() <= screen.width(); ++x) {
      int row = 0;
      while (row < part.height() &&
             std::equal(part.row(row), part.row(row) + part.width(), screen.row(y + row) + x))
        ++row;
      if (row == part.height()) corners.push_back({x, y});
    }
  }
  return corners;
}

/// `size` texels from the top left corner, each `scale` pixels wide.
Image corner_of(const Image& image, Extent size, int scale = 1) {
  Image part({size.width * scale, size.height * scale});
  for (int y = 0; y < part.height(); ++y) {
    for (int x = 0; x < part.width(); ++x) part.at(x, y) = image.at(x / scale, y / scale);
  }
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

TEST_F(Viewer, ThePictureFollowsADragAndSaveWritesTheFinishedTexture) {
  const Image picture = mixed_picture({1024, 768});
  save_png(scratch / "large.png", picture);
  ViewerSession session(
      {scratch / "large.png", "--scene", "flat", "-f", "adaptive:threshold=4", "-f", "bc1"});
  ASSERT_TRUE(session.settles_on("threshold=4,mips=shared | bc1")) << session.viewer().err();
  std::vector<Image> pictures;
  {
    const std::jthread hand([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) session.drag_rate_slider(120);
    });
    const auto is_previewing = [&] {
      return session.frames().back().title.find("(preview)") != std::string::npos;
    };
    ASSERT_TRUE(eventually([&] {
      if (!is_previewing()) return false;
      Image seen = left_picture(session);
      if (is_previewing() && std::ranges::find(pictures, seen) == pictures.end())
        pictures.push_back(std::move(seen));
      return pictures.size() == 4;
    }));
  }

  // The last move and the Save come together, well before an encode of this size can end.
  session.send({"mousemove", "1100", "65", "mouseup", "1", "key", "ctrl+s"});
  ASSERT_TRUE(session.prompts_for("text"));
  session.send({"type", "--delay", "0", "a.wtx"});
  session.send({"key", "Return"});
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(scratch / "a.wtx"); }));
  const Texture saved = load_texture(scratch / "a.wtx");
  EXPECT_LT(saved.spec.number("threshold"), 1);
  EXPECT_TRUE(saved.levels == encode(picture, saved.spec, {.mips = true}).levels);
  EXPECT_TRUE(session.settles_on(saved.spec.text() + " | bc1"));
}

TEST_F(Viewer, OneTexelAPixelIsExactInEveryViewAtOddSizes) {
  const Image picture = noise({101, 74}, false);
  save_png(scratch / "odd.png", picture);
  ViewerSession session({scratch / "odd.png", "--scene", "flat", "-f", "rgba8", "-f", "lossless", "-f",
                         "rgba8", "-f", "rgba8"});
  ASSERT_TRUE(session.settles_on("original | lossless")) << session.viewer().err();
  const auto shows = [&](std::size_t count, const Image& part) {
    return eventually([&] { return copies_of(part, session.screenshot()).size() == count; });
  };
  session.send({"mousemove", "100", "200", "key", "1", "z"});
  ASSERT_TRUE(shows(1, corner_of(picture, {30, 74}))) << "left of the wipe's divider";
  for (const auto& [width, height] : {std::pair("1201", "655"), std::pair("1202", "658")}) {
    session.send({"search", "--name", "odd.png", "windowsize", width, height});
    for (const auto& [key, count] : {std::pair("2", 2), std::pair("3", 4), std::pair("4", 1)}) {
      session.send({"key", key});
      ASSERT_TRUE(shows(count, picture)) << "view " << key << " at " << width << "x" << height;
    }
  }

  const auto before = copies_of(picture, session.screenshot());
  session.send({"mousedown", "1", "sleep", "0.2", "mousemove", "133", "181", "sleep", "0.2", "mouseup", "1"});
  std::vector<std::array<int, 2>> panned;
  ASSERT_TRUE(eventually([&] {
    panned = copies_of(picture, session.screenshot());
    return panned.size() == 1 && panned != before;
  }));

  session.send({"mousemove", std::to_string(panned[0][0]), std::to_string(panned[0][1]), "key", "m"});
  EXPECT_TRUE(eventually([&] {
    const Image screen = session.screenshot();
    // Its power follows the font's size.
    return std::ranges::any_of(std::array{4, 5, 6, 7}, [&](int power) {
      return copies_of(corner_of(picture, {8, 8}, power), screen).size() == 2;
    });
  })) << "the magnifier";
  session.send({"key", "m", "Next"});
  EXPECT_TRUE(shows(1, decode(encode(picture, Spec(), {.mips = true}), 1))) << "mip 1, which is 50x37";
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
  ASSERT_TRUE(session.settles_on("mosaic - bc1")) << session.viewer().err();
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

TEST_F(Viewer, MatchesFlipAndShowsItsErrorMap) {
  ViewerSession session({scratch / "second.png", "--scene", "flat", "-f", "adaptive", "-f", "bc1"});
  ASSERT_TRUE(session.settles_on("adaptive:mips=shared | bc1")) << session.viewer().err();
  session.send({"mousemove", "600", "400", "key", "shift+q"});
  ASSERT_TRUE(session.settles_on("bpp="));
  const std::string title = session.frames().back().title;
  const std::size_t start = title.find("adaptive");
  const Image picture = load_image(scratch / "second.png");
  const Texture original = encode(picture, Spec(), {.mips = true});
  const auto flip_of = [&](const Spec& spec) {
    const Texture texture = encode(picture, spec, {.mips = true});
    double sum = 0;
    for (int level = 0; level < 4; ++level) sum += mean_flip(decode(original, level), decode(texture, level));
    return sum;
  };
  EXPECT_NEAR(flip_of(Spec(title.substr(start, title.find(" |") - start))) / flip_of(Spec("bc1")), 1, 0.05);

  session.send({"key", "u", "f", "7", "z"});
  // The middle of side B's half, where FLIP's filters do not reach past the picture.
  const Image map = app::frame_error(picture, decode(encode(picture, Spec("bc1"))), {}).map;
  Image part({10, 20});
  for (int y = 0; y < part.height(); ++y) std::copy_n(map.row(20 + y) + 42, part.width(), part.row(y));
  EXPECT_TRUE(eventually([&] {
    const Image screen = session.screenshot();
    Image seen(part.size());
    for (int top = 300; top < 420; ++top) {
      for (int left = 460; left < 520; ++left) {
        for (int y = 0; y < seen.height(); ++y)
          std::copy_n(screen.row(top + y) + left, seen.width(), seen.row(y));
        if (rgba_psnr(seen, part) > 35) return true;
      }
    }
    return false;
  }));
}

TEST_F(Viewer, SavesAPickThatIsWithinItsBudgetAndFamily) {
  ViewerSession session({scratch / "second.png", "--scene", "flat", "-f", "rgba8", "--set", "formats=astc"});
  ASSERT_TRUE(session.settles_on("original | bc1")) << session.viewer().err();
  // The table needs the baseline, which starts once the sides are done.
  ASSERT_TRUE(eventually([&] {
    session.send({"mousemove", "600", "100", "key", "ctrl+b", "sleep", "0.5"});
    return session.frames().back().prompt == "text";
  }));
  session.send({"type", "2"});
  session.send({"key", "Return"});
  ASSERT_TRUE(session.prompts_for("none"));
  session.send({"key", "Escape", "b"});  // The rest of the table would only take time.
  ASSERT_TRUE(eventually([&] {
    session.send({"key", "shift+b", "sleep", "0.5"});
    return session.frames().back().title.find("astcenc") != std::string::npos;
  }));
  session.send({"key", "ctrl+s"});
  ASSERT_TRUE(session.prompts_for("text"));
  session.send({"type", "a.wtx"});
  session.send({"key", "Return"});
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(scratch / "a.wtx"); }));
  const std::size_t bytes = gpu_bytes(load_texture(scratch / "a.wtx"));
  EXPECT_TRUE(bytes <= 2048 && bytes > 1600) << bytes;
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
