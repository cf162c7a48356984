// What the commands make of a map's role, its alpha, its mips and its 16 bits, and of folders.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>
#include <string>

#include "app/study/budget.hpp"
#include "app/study/plot.hpp"
#include "assets/generated/knot.hpp"
#include "assets/generated/textures.hpp"
#include "assets/subject.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/pictures.hpp"
#include "tests/support/process.hpp"
#include "tests/support/sprites.hpp"

namespace wavetex::testing {
namespace {

using ::testing::HasSubstr;
namespace fs = std::filesystem;

class Described : public ::testing::Test {
 protected:
  std::string save(const std::string& name, ImageView image) const {
    fs::create_directories(fs::path(scratch / name).parent_path());
    save_png(scratch / name, image);
    return scratch / name;
  }
  /// Keeps the warnings.
  nlohmann::json rows_of(Words words) {
    words.emplace_back("--json");
    const Finished result = wavetex_run(words);
    EXPECT_EQ(result.status, 0) << result.err;
    warnings = result.err;
    return nlohmann::json::parse(result.out)["rows"];
  }
  Texture encoded(const std::string& input, const std::string& spec, const Words& flags = {}) {
    Words words{"encode", input, "-f", spec, "-o", scratch / "out.wtx"};
    words.insert(words.end(), flags.begin(), flags.end());
    row = rows_of(words)[0];
    return load_texture(scratch / "out.wtx");
  }

  Scratch scratch;
  std::string warnings;
  nlohmann::json row;
};

TEST_F(Described, HiddenColourIsDroppedOnlyIfAlphaIsSaidToHideIt) {
  const Image picture = disc_over(noise({96, 96}, false));
  const std::string input = save("sprite.png", picture);
  const Texture kept = encoded(input, "adaptive:psnr=36");
  EXPECT_EQ(kept.description.alpha.value_or(Alpha::opacity), Alpha::opacity);
  EXPECT_GE(psnr(picture, decode(kept)), 36);
  for (const char* alpha : {"opacity", "cutout"}) {
    EXPECT_LT(2 * gpu_bytes(encoded(input, "adaptive:psnr=36", {"--alpha", alpha})), gpu_bytes(kept));
    EXPECT_NEAR(row["psnr"].get<double>(), 36.25, 0.25) << alpha;
  }
}

TEST_F(Described, HiddenColourCountsInNoMip) {
  const auto mips_psnr = [&](const Image& under) {
    (void)encoded(save("sprite.png", disc_over(under)), "bc7", {"--alpha", "opacity", "--mips"});
    return row["mips_psnr"].get<double>();
  };
  EXPECT_EQ(mips_psnr(noise({96, 96}, false)), mips_psnr(Image({96, 96})));
}

TEST_F(Described, ABatchMarksEachMapByItsRole) {
  Image stripes({2, 2}, {255, 0, 0});
  stripes.at(1, 0) = stripes.at(1, 1) = {255, 255, 255};
  save("set/a_albedo.png", stripes);
  save("set/b_orm.png", stripes);
  save("set/c.png", assets::masonry_normals({64, 64}));
  const auto rows = rows_of({"encode", scratch / "set", "-f", "rgba8", "--mips", "-o", scratch / "out"});
  EXPECT_EQ(rows[0]["role"], "colour");
  EXPECT_EQ(rows[1]["role"], "data");
  EXPECT_EQ(rows[2]["role"], "normal");
  EXPECT_EQ(decode(load_texture(scratch / "out/a_albedo.wtx"), 1).at(0, 0).g, 188);
  EXPECT_EQ(decode(load_texture(scratch / "out/b_orm.wtx"), 1).at(0, 0).g, 128);
  EXPECT_EQ(load_texture(scratch / "out/b_orm.wtx").colour_space, ColourSpace::linear);
  EXPECT_EQ(load_texture(scratch / "out/c.wtx").colour_space, ColourSpace::linear);
}

TEST_F(Described, FlagsOutrankMarksWhichOutrankNames) {
  const Image image = mixed_picture({16, 16});
  const std::string picture = save("wall_roughness.png", image);
  EXPECT_EQ(encoded(picture, "rgba8", {"--srgb"}).colour_space, ColourSpace::srgb);
  EXPECT_EQ(encoded(picture, "rgba8", {"--role", "colour"}).colour_space, ColourSpace::srgb);
  EXPECT_EQ(encoded(save("wall_albedo.png", image), "rgba8", {"--linear"}).colour_space, ColourSpace::linear);
  save_texture(scratch / "wall_roughness.ktx2", encode(image, Spec()));
  EXPECT_EQ(load_subject(scratch / "wall_roughness.ktx2").images[0]->description.role, Role::colour);
  EXPECT_EQ(load_subject(picture).images[0]->role_source, "its name");
  EXPECT_EQ(assets::knot_subject().images[1]->description.role, Role::normal);
  EXPECT_EQ(default_subject(0, {.role = Role::data}).images[0]->colour_space, ColourSpace::linear);
}

TEST_F(Described, ATwoChannelNormalMapGetsItsZBack) {
  save_texture(scratch / "xy.dds", encode(Image({8, 8}, {90, 162, 0}), Spec("bc5")));
  const Texture texture = encoded(scratch / "xy.dds", "bc7", {"--role", "normal"});
  EXPECT_LE(largest_difference(decode(texture), Image({8, 8}, {90, 162, 244})), 1);
}

TEST_F(Described, OwnMipsStayUnlessNewOnesAreAskedFor) {
  const Rgba red{255, 0, 0};
  const Rgba green{0, 255, 0};
  const std::vector<Image> mips{Image({4, 4}, green)};
  const std::string file = scratch / "authored.dds";
  save_texture(file, encode(Image({8, 8}, red), Spec(), {.mips = true, .own_mips = mips}));
  EXPECT_EQ(decode(encoded(file, "bc1", {"--mips"}), 1).at(0, 0), green);
  EXPECT_EQ(decode(encoded(file, "bc1", {"--mips", "--new-mips"}), 1).at(0, 0), red);
  EXPECT_EQ(encoded(file, "bc1").levels.size(), 1U);
  EXPECT_THAT(warnings, HasSubstr("--mips keeps them"));
}

TEST_F(Described, ACubeMapStaysWholeUnlessAFaceIsPicked) {
  const auto face = [](int index) { return Image({8, 8}, {static_cast<std::uint8_t>(40 * index), 9, 30}); };
  TextureSet cube{.faces = 6};
  for (int i = 0; i < 6; ++i) cube.images.push_back(encode(face(i), Spec()));
  const std::string file = scratch / "cube.dds";
  save_textures(file, cube);
  (void)encoded(file, "lossless", {"--mips"});
  const TextureSet whole = load_textures(scratch / "out.wtx");
  ASSERT_EQ(whole.faces, 6);
  for (int i = 0; i < 6; ++i) EXPECT_TRUE(decode(whole.images[i]) == face(i)) << i;
  (void)encoded(file, "bc1");
  EXPECT_EQ(row["gpu_bytes"], 6 * 32);
  EXPECT_TRUE(decode(encoded(file, "rgba8", {"--face", "4"})) == face(4));
  EXPECT_EQ(load_textures(scratch / "out.wtx").faces, 1);
}

TEST_F(Described, OnlyRgba16IsExactForSixteenBits) {
  DeepImage image = blank_deep_image({16, 16});
  for (std::size_t i = 0; i < image.texels.size(); ++i)
    image.texels[i][0] = static_cast<std::uint16_t>(16 * i);
  const std::string file = scratch / "height.png";
  write_file(file, write_png(image));
  EXPECT_TRUE(decode_deep(encoded(file, "rgba16")) == image);
  EXPECT_TRUE(row["psnr"].is_null());
  (void)encoded(file, "lossless");
  EXPECT_TRUE(row["psnr"].is_number());
  EXPECT_THAT(warnings, HasSubstr("16 bits"));

  const Subject subject = load_subject(file);
  const SourceImage& source = *subject.images[0];
  EXPECT_EQ(std::ranges::count(app::suitable_specs(source.image, source.described()), Spec("rgba16")), 1);
  EXPECT_EQ(std::ranges::count(app::suitable_specs(source.image), Spec("rgba16")), 0);
}

TEST_F(Described, AnAlphaThatWasAskedForIsKeptOrRefused) {
  const std::string file = save("leaf.png", mixed_picture({32, 32}, true));
  EXPECT_TRUE(has_alpha(decode(encoded(file, "bc1", {"--alpha", "cutout"}))));
  EXPECT_TRUE(has_alpha(decode(encoded(file, "bc1", {"--alpha", "cutout", "--gpu"}))));
  EXPECT_THAT(warnings, HasSubstr("the CPU's is used"));
  const Finished refused =
      wavetex_run({"encode", file, "-f", "bc1", "--alpha", "data", "-o", scratch / "no.wtx"});
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.err, HasSubstr("bc7"));
  EXPECT_FALSE(fs::exists(scratch / "no.wtx"));
}

TEST_F(Described, AFormatThatLosesAlphaDoesNotWin) {
  const Image image = mixed_picture({64, 64}, true);
  const std::vector<Spec> specs{Spec("bc1"), Spec("bc3")};
  const std::vector trials{app::try_format(image, specs[0], {}).trial,
                           app::try_format(image, specs[1], {}).trial};
  EXPECT_GE(trials[0].fidelity.psnr, trials[1].fidelity.psnr);
  const app::Plot plot = app::quality_plot(trials, app::Against::size);
  EXPECT_LT(plot.series[0].points[0].y, plot.series[1].points[0].y - 6);
  EXPECT_EQ(app::best_within(image, {.gpu_bytes = 1e6}, specs, {}).outcome.trial.spec, specs[1]);
  EXPECT_EQ(app::best_within(image, {.psnr = 10}, specs, {}).outcome.trial.spec, specs[1]);
}

TEST_F(Described, ABatchMirrorsATreeOrNamesWhatItPassesOver) {
  for (const char* name : {"tree/a.png", "tree/sub/a.png", "tree/sub/deep/b.png", "tree/out/old.png"})
    save(name, Image({4, 4}));
  scratch.write("tree/notes.txt", "");
  fs::create_directory_symlink(scratch / "tree", scratch / "tree/sub/loop");
  const Words words{"encode", scratch / "tree/", "-f", "bc1", "-o", scratch / "tree/out"};
  EXPECT_EQ(rows_of(words).size(), 1U);
  EXPECT_THAT(warnings, ::testing::AllOf(HasSubstr("notes.txt"), HasSubstr("sub"), HasSubstr("--recursive")));

  Words recursive = words;
  recursive.emplace_back("--recursive");
  EXPECT_EQ(rows_of(recursive).size(), 3U);
  EXPECT_THAT(warnings, ::testing::AllOf(HasSubstr("loop"), HasSubstr("output folder")));
  EXPECT_TRUE(fs::exists(scratch / "tree/out/sub/deep/b.wtx"));

  save("tree/sub/a.tga", Image({4, 4}));
  EXPECT_THAT(wavetex_run(recursive).err, HasSubstr("would both be written"));
}

}  // namespace
}  // namespace wavetex::testing
