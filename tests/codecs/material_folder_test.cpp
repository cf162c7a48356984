#include "assets/models/material_folder.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "assets/generated/textures.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/pictures.hpp"
#include "tests/support/data.hpp"
#include "tests/support/errors.hpp"

namespace wavetex::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

constexpr Extent size{128, 128};

Image grey() { return Image(size, {90, 90, 90}); }

Image green_down(Image normals) {
  for (Rgba& texel : normals.texels()) texel.g = static_cast<std::uint8_t>(255 - texel.g);
  return normals;
}

class MaterialFolder : public ::testing::Test {
 protected:
  void add(const std::string& name, const Image& image) {
    folder_ = from_utf8(scratch_.write("wall/" + name, text_of(write_png(image)))).parent_path();
  }
  [[nodiscard]] Asset read(const Overrides& overrides = {}) const {
    return read_material_folder(folder_, overrides).value_or(Asset{});
  }
  [[nodiscard]] const Scratch& scratch() const { return scratch_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

 private:
  Scratch scratch_;
  std::filesystem::path folder_;
};

/// "file: uses" for each map.
std::vector<std::string> listed(const Asset& asset) {
  std::vector<std::string> lines(asset.maps.size());
  for (int i = 0; i < std::ssize(asset.maps); ++i)
    lines[i] = to_utf8(asset.maps[i].path.filename()) + ": " + uses_of(i, asset.materials);
  return lines;
}

TEST_F(MaterialFolder, GivesEachMapItsInput) {
  add("Wall7_1K_Color.png", assets::masonry(size));
  add("Wall7_1K_NormalGL.png", assets::masonry_normals(size));
  add("Wall7_1K_NormalDX.png", green_down(assets::masonry_normals(size)));
  add("Wall7_1K_Gloss.png", grey());
  add("ao.png", grey());
  const Asset asset = read();
  EXPECT_THAT(listed(asset), UnorderedElementsAre("Wall7_1K_Color.png: base colour",
                                                  "Wall7_1K_NormalGL.png: normal", "Wall7_1K_NormalDX.png: ",
                                                  "Wall7_1K_Gloss.png: gloss", "ao.png: occlusion"));
  EXPECT_THAT(asset.warnings, ElementsAre(HasSubstr("NormalDX")));
  ASSERT_EQ(asset.materials.size(), 1);
  EXPECT_EQ(asset.materials[0].name, "wall");
}

TEST_F(MaterialFolder, FindsTheChannelsOfPackedMaps) {
  const auto channels = [&](const std::string& name) {
    add("a_albedo.png", grey());
    add(name, Image(size, {200, 100, 0, 50}));
    const Material material = read().materials.at(0);
    std::filesystem::remove(folder() / name);
    const auto channel = [&](Input input) { return material[input] ? material[input].channel : -1; };
    return std::array{channel(Input::occlusion), channel(Input::roughness), channel(Input::metalness)};
  };
  EXPECT_THAT(channels("a_orm.png"), ElementsAre(0, 1, 2));
  EXPECT_THAT(channels("a_occlusion-rough-metal.png"), ElementsAre(0, 1, 2));
  EXPECT_THAT(channels("a_rma.png"), ElementsAre(2, 0, 1));
  EXPECT_THAT(channels("a_metallicRoughness.png"), ElementsAre(-1, 1, 2));
  EXPECT_THAT(channels("a_MetallicSmoothness.png"), ElementsAre(-1, 3, 0));
  EXPECT_THAT(channels("a_MaskMap.png"), ElementsAre(1, 3, 0));
}

TEST_F(MaterialFolder, TellsNormalsAndTheirConventionByContent) {
  add("one.png", assets::lattice(size));
  add("two.png", assets::masonry_normals(size));
  EXPECT_THAT(listed(read()), ElementsAre("one.png: base colour, opacity", "two.png: normal"));
  EXPECT_EQ(read().materials.at(0).alpha_mode, AlphaMode::mask);
  add("two.png", green_down(assets::masonry_normals(size)));
  EXPECT_THAT(listed(read()), ElementsAre("one.png: base colour, opacity", "two.png: normal (DirectX)"));
}

TEST_F(MaterialFolder, OneSteepPatchDoesNotDecideWhereGreenPoints) {
  // An egg crate, h = sin x sin y: gentle and with green up, but for one steep corner with green down.
  Image normals(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const bool is_pasted = x < 64 && y < 64;
      const double steepness = is_pasted ? 80 : 12;
      const double red = -steepness * std::cos(x / 2.0) * std::sin(y / 2.0);
      const double green = (is_pasted ? -steepness : steepness) * std::sin(x / 2.0) * std::cos(y / 2.0);
      const double blue = std::sqrt(127 * 127 - red * red - green * green);
      const auto stored = [](double value) { return to_byte(128 + static_cast<float>(value)); };
      normals.at(x, y) = {stored(red), stored(green), stored(blue)};
    }
  }
  add("car_color.png", grey());
  add("car_normal.png", normals);
  EXPECT_FALSE(read().materials.at(0)[Input::normal].inverted);
}

TEST_F(MaterialFolder, HoldsSeveralMaterials) {
  for (const std::string name : {"Metal01", "Metal02"}) {
    add(name + "_Color.png", grey());
    add(name + "_Roughness.png", grey());
  }
  const Asset asset = read();
  ASSERT_EQ(asset.materials.size(), 2);
  EXPECT_THAT(asset.maps[asset.materials[1][Input::roughness].image].name, HasSubstr("Metal02_Roughness"));
}

TEST_F(MaterialFolder, IsNoneOfUnrelatedPictures) {
  for (int i = 0; i < 3; ++i) add("photo" + std::to_string(i) + ".png", assets::marble(size, i));
  EXPECT_THAT(read().maps, IsEmpty());
}

TEST_F(MaterialFolder, TakesTheUsersWordForEveryKind) {
  add("a_color.png", grey());
  add("a_roughness.png", Image(size, {200, 100, 0, 50}));
  for (const std::string_view word : map_kind_words()) {
    const Asset asset = read({.map_kinds = {{"a_roughness.png", std::string(word)}}});
    EXPECT_EQ(uses_of(1, asset.materials).empty(), word == "unused") << word;
  }
  EXPECT_EQ(uses_of(1, read({.map_kinds = {{"a_roughness.png", "metalness_gloss"}}}).materials),
            "gloss, metalness");
  EXPECT_TRUE(is_refused(
      [&] {
        (void)read({.map_kinds = {{"a_roughness.png", "shiny"}}});
      },
      "no kind of map"));
}

TEST_F(MaterialFolder, NamesADamagedMapAndKeepsTheRest) {
  add("a_color.png", grey());
  add("a_height.png", grey());
  scratch().write("wall/a_normal.png", "\x89PNG\r\n\x1a\n");
  const Subject subject = load_subject(folder());
  EXPECT_EQ(subject.images.size(), 2);
  EXPECT_THAT(subject.warnings, ElementsAre(HasSubstr("a_normal.png")));
}

}  // namespace
}  // namespace wavetex::testing
