// Materials and lists of files in the real window, under Xvfb.

#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "assets/subject.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"
#include "tests/support/process.hpp"
#include "tests/support/screen_part.hpp"

namespace wavetex::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;

// Places in the default layout, with three maps.
const Words over_the_last_role{"mousemove", "220", "665"};
const Words over_emissive{"mousemove", "220", "434"};
const Words over_the_budget_slider{"mousemove", "420", "567"};
const Words over_the_picture{"mousemove", "300", "200"};

/// A part of the lit ball, left of the wipe's divider.
Image left_picture(const ViewerSession& session) { return screen_part(session, 340, 200, {120, 200}); }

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

/// What follows "wavetex view" in the command line that Ctrl+C copies. No word of it may need quotes.
Words copied_arguments(ViewerSession& session) {
  const std::size_t before = session.viewer().err().size();
  const std::string start = "Copied: wavetex view ";
  session.send({"key", "ctrl+c"});
  EXPECT_TRUE(eventually([&] { return session.viewer().err().find(start, before) != std::string::npos; }));
  const std::string printed = session.viewer().err();
  const std::size_t from = printed.find(start, before) + start.size();
  const std::string line = printed.substr(from, printed.find('\n', from) - from);
  Words words;
  for (const std::string_view word : split(line, ' ')) words.emplace_back(word);
  return words;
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

TEST_F(ViewerMaterials, TheLookFollowsTheUserAndTheCopiedCommandGivesItBack) {
  save_png(scratch / "sky.png", mixed_picture({64, 32}));
  ViewerSession session(opening({"-f", "bc1", "-f", "bc1"}));
  ASSERT_TRUE(session.settles_on("wall - bc1 | bc1")) << session.viewer().err();
  session.send(over_the_picture);
  const auto changes_on = [&](const Words& input) {
    const Image before = left_picture(session);
    session.send(input);
    return changes_from(session, before) && session.settles_on("wall");
  };
  EXPECT_TRUE(changes_on(
      {"mousedown", "3", "sleep", "0.2", "mousemove", "420", "200", "sleep", "0.2", "mouseup", "3"}))
      << "the light";
  EXPECT_TRUE(changes_on({"key", "shift+equal"})) << "the exposure";
  EXPECT_TRUE(changes_on({"key", "shift+g"})) << "the solid";
  const Image under_the_sky = left_picture(session);
  answer_dialog(session, "ctrl+e", "sky.png");
  EXPECT_TRUE(changes_from(session, under_the_sky)) << "the panorama";
  session.send({"key", "ctrl+t", "ctrl+Down", "v", "u"});
  ASSERT_TRUE(session.settles_on("bc1 + rgba8"));

  const Words arguments = copied_arguments(session);
  EXPECT_THAT(arguments,
              ::testing::IsSupersetOf({"--light", "--exposure", "--solid", "--tone-map", "--environment"}));
  const Image shown = left_picture(session);
  ViewerSession again(arguments);
  ASSERT_TRUE(again.settles_on("bc1 + rgba8")) << again.viewer().err();
  EXPECT_TRUE(eventually([&] { return rgba_psnr(left_picture(again), shown) > 50; }));
  EXPECT_TRUE(changes_on({"key", "shift+v"})) << "one map alone";
}

TEST_F(ViewerMaterials, TheUserCorrectsARoleInTheList) {
  ViewerSession session(opening({"-f", "bc1", "-f", "bc1"}));
  ASSERT_TRUE(session.settles_on("wall - bc1 | bc1")) << session.viewer().err();
  const Image before = left_picture(session);
  session.send(over_the_last_role);
  session.send({"click", "1", "sleep", "0.5"});
  session.send(over_emissive);
  session.send({"click", "1"});
  ASSERT_TRUE(changes_from(session, before));
  EXPECT_THAT(copied_arguments(session), ::testing::Contains("wall_roughness.png=emissive"));
}

TEST_F(ViewerMaterials, SaveAllWritesWhatPackDoesAtTheSlidersBudgetAndTheManifestOpens) {
  ViewerSession session(opening({"-f", "bc1", "-f", "bc1"}));
  ASSERT_TRUE(session.settles_on("wall - bc1 | bc1")) << session.viewer().err();
  session.send(over_the_budget_slider);
  session.send({"click", "1"});
  ASSERT_TRUE(session.settles_on("packed in"));
  const Words arguments = copied_arguments(session);
  const auto setting = std::ranges::find_if(
      arguments, [](const std::string& word) { return word.starts_with("a.pack=memory:"); });
  ASSERT_NE(setting, arguments.end());
  const std::string budget(split(*setting, ':')[1]);
  ASSERT_EQ(wavetex_run({"pack", wall, "-o", scratch / "by-command", "--max-memory", budget}).status, 0);

  answer_dialog(session, "ctrl+a", "by-viewer");
  ASSERT_TRUE(eventually([&] { return session.viewer().err().find("Saved the maps") != std::string::npos; }));
  int files = 0;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(scratch / "by-command")) {
    if (!entry.is_regular_file()) continue;
    ++files;
    const fs::path twin = scratch / "by-viewer" / fs::relative(entry.path(), scratch / "by-command");
    EXPECT_TRUE(read_file(entry.path()) == read_file(twin)) << twin;
  }
  EXPECT_EQ(files, 4);

  answer_dialog(session, "ctrl+o", "by-viewer/manifest.json");
  ASSERT_TRUE(session.settles_on("(file) | original")) << session.viewer().err();
  // The constant roughness is stored smaller than its source.
  session.send({"key", "ctrl+Up", "i", "o", "z", "Next", "6"});
  EXPECT_TRUE(session.settles_on("(file) | original"));
  EXPECT_THAT(session.viewer().err(), ::testing::Not(HasSubstr("but its source")));
}

TEST_F(ViewerMaterials, AMapWithItsOwnFormatKeepsItAndTheOthersShareTheRest) {
  constexpr std::size_t budget = 10000;
  ViewerSession session(
      opening({"--set", "a.pack=memory:" + std::to_string(budget), "--set", "a.maps=1=bc5"}));
  ASSERT_TRUE(session.settles_on("packed in")) << session.viewer().err();
  session.send(over_the_picture);
  answer_dialog(session, "ctrl+a", "out");
  ASSERT_TRUE(eventually([&] { return fs::exists(scratch / "out/manifest.json"); }));
  const Subject packed = load_subject(scratch / "out/manifest.json");
  EXPECT_EQ(packed.images[1]->stored->spec.name(), "bc5");
  std::size_t total = 0;
  for (const auto& map : packed.images) total += gpu_bytes(*map->stored);
  EXPECT_TRUE(total <= budget && total > budget * 9 / 10) << total;
}

}  // namespace
}  // namespace wavetex::testing
