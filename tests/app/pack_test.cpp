// `wavetex pack`, and its manifest.

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "app/study/packing/allocation.hpp"
#include "assets/generated/textures.hpp"
#include "assets/manifest.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/metrics.hpp"
#include "tests/app/commands.hpp"
#include "tests/frozen/frozen.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_models.hpp"

namespace wavetex::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using Json = nlohmann::json;

constexpr Extent map_size{256, 256};

Image slope(Extent size) {
  Image image(size);
  for (int y = 0; y < size.height; ++y) {
    const auto grey = static_cast<std::uint8_t>(100 + 40 * y / size.height);
    std::fill_n(image.row(y), size.width, Rgba{grey, grey, grey, 255});
  }
  return image;
}

class Pack : public ::testing::Test {
 protected:
  Pack() { make_material(wall); }

  static void make_material(const std::string& folder) {
    fs::create_directories(folder);
    save_png(folder + "/wall_albedo.png", mixed_picture(map_size));
    save_png(folder + "/wall_normal_gl.png", assets::masonry_normals(map_size));
    save_png(folder + "/wall_roughness.png", slope(map_size));
    save_png(folder + "/wall_metallic.png", Image(map_size, {0, 0, 0, 255}));
  }

  [[nodiscard]] Json pack(Words words) const {
    words.insert(words.begin(), {"pack", wall, "-o", output});
    return json_of(words);
  }

  static Json row_of(const Json& packed, const std::string& word) {
    for (const Json& row : packed["rows"]) {
      if (row["input"].get<std::string>().find(word) != std::string::npos) return row;
    }
    ADD_FAILURE() << "no row has " << word;
    return {};
  }

  Scratch scratch;
  std::string wall = scratch / "art/wall";
  std::string output = scratch / "packed";
};

TEST_F(Pack, UsesABudgetAndBeatsOneRateForAll) {
  const Json even = json_of({"encode", wall, "-f", "adaptive:bpp=2", "--mips", "-o", scratch / "even"});
  double budget = 0;
  double error = 0;
  for (const Json& row : even["rows"]) {
    budget += row["gpu_bytes"].get<double>();
    if (!row["mips_psnr"].is_null()) error += app::error_of_psnr(row["mips_psnr"]) / 4;
  }
  const Json packed = pack({"--max-memory", std::to_string(static_cast<int>(budget))});
  double bytes = 0;
  for (const Json& row : packed["rows"]) {
    bytes += row["gpu_bytes"].get<double>();
    EXPECT_TRUE(fs::exists(row["output"].get<std::string>()));
  }
  EXPECT_EQ(packed["total"]["gpu_bytes"], bytes);
  EXPECT_LE(bytes, budget);
  EXPECT_GE(bytes, 0.95 * budget);
  EXPECT_GT(packed["total"]["mips_psnr"], psnr_from_mse(error) + 3);
  EXPECT_LE(row_of(packed, "metallic")["gpu_bytes"], 64);
  // Two maps of 16 bytes a block and two of 8, over the 5463 blocks of nine levels.
  EXPECT_EQ(packed["total"]["usual_gpu_bytes"], 48 * 5463);
}

TEST_F(Pack, GivesNormalsMoreUnderAMirror) {
  // Another material comes first, so that this one's maps are not numbered from 0.
  fs::create_directories(scratch / "art/another");
  save_png(scratch / "art/another/floor_albedo.png", slope({64, 64}));
  save_png(scratch / "art/another/floor_roughness.png", Image({64, 64}, {255, 255, 255, 255}));
  const auto normals_bytes = [&](std::uint8_t roughness, std::uint8_t metalness) {
    save_png(wall + "/wall_roughness.png", Image(map_size, {roughness, roughness, roughness, 255}));
    save_png(wall + "/wall_metallic.png", Image(map_size, {metalness, metalness, metalness, 255}));
    return row_of(json_of({"pack", scratch / "art", "-o", output, "--max-memory", "60K"}),
                  "normal")["gpu_bytes"]
        .get<double>();
  };
  EXPECT_GT(normals_bytes(10, 255), 1.3 * normals_bytes(200, 0));
}

TEST_F(Pack, GivesEveryMapALeastQuality) {
  const Json packed = pack({"--min-psnr", "40"});
  ASSERT_EQ(packed["rows"].size(), 4U);
  for (const Json& row : packed["rows"]) {
    for (const char* key : {"psnr", "mips_psnr"}) EXPECT_TRUE(row[key].is_null() || row[key] >= 40) << row;
  }
  EXPECT_LT(packed["total"]["gpu_bytes"], pack({"--min-psnr", "46"})["total"]["gpu_bytes"]);
}

TEST_F(Pack, KeepsToAFamilyAndDropsOnlyMipsWithNoDetail) {
  const Json packed = pack({"--min-psnr", "30", "--formats", "bcn"});
  for (const Json& row : packed["rows"])
    EXPECT_TRUE(row["format"].get<std::string>().starts_with("bc")) << row;
  EXPECT_EQ(row_of(packed, "albedo")["stored_width"], map_size.width);
  const Json smooth = row_of(packed, "roughness");
  EXPECT_LT(smooth["stored_width"], map_size.width / 4);
  EXPECT_EQ(smooth["stored_width"], load_texture(smooth["output"].get<std::string>()).size.width);
}

TEST_F(Pack, StoresAnImageOfSeveralMaterialsOnce) {
  make_material(scratch / "art/other");
  save_png(scratch / "art/other/wall_albedo.png", noise({32, 32}, false));
  const Json packed = json_of({"pack", scratch / "art", "--min-psnr", "35", "-o", output});
  const Manifest manifest = parse_manifest(read_file(output + "/manifest.json"));
  EXPECT_EQ(packed["rows"].size(), 8U);
  EXPECT_EQ(manifest.assets.size(), 2U);
  EXPECT_EQ(manifest.textures.size(), 5U);
}

TEST_F(Pack, WritesTheSameBytesOnAnyNumberOfThreads) {
  const Json alone = pack({"--max-memory", "60K", "--threads", "1"});
  const Bytes first = read_file(row_of(alone, "albedo")["output"].get<std::string>());
  const Json together = pack({"--max-memory", "60K", "--threads", "3"});
  EXPECT_EQ(read_file(row_of(together, "albedo")["output"].get<std::string>()), first);
}

TEST_F(Pack, ItsManifestOpensBesideTheOriginalAndWithoutIt) {
  (void)pack({"--min-psnr", "42"});
  const std::string manifest = output + "/manifest.json";
  const Bytes text = read_file(manifest);
  EXPECT_EQ(manifest_text(parse_manifest(text)), text_of(text));
  const Subject subject = load_packed_subject(manifest);
  ASSERT_EQ(subject.images.size(), 4U);
  for (const auto& map : subject.images) EXPECT_TRUE(map->stored && map->has_original) << map->name;

  succeed({"render", wall, "--size", "160x120", "-o", scratch / "original.png"});
  fs::remove_all(wall);
  const Finished alone = wavetex_run({"render", manifest, "--size", "160x120", "-o", scratch / "packed.png"});
  ASSERT_EQ(alone.status, 0) << alone.err;
  EXPECT_THAT(alone.err, HasSubstr("wall_albedo.png"));
  EXPECT_GT(rgba_psnr(load_image(scratch / "original.png"), load_image(scratch / "packed.png")), 38);
}

TEST_F(Pack, ADamagedManifestIsRefused) {
  (void)pack({"--min-psnr", "30"});
  const Json good = Json::parse(read_file(output + "/manifest.json"));
  const auto refuses = [&](const char* pointer, const Json& value, const char* cause) {
    Json changed = good;
    changed[Json::json_pointer(pointer)] = value;
    return is_refused([&] { (void)parse_manifest(bytes_of(changed.dump())); }, cause);
  };
  EXPECT_TRUE(refuses("/textures/0/file", "../outside.wtx", "not in the manifest's folder"));
  EXPECT_TRUE(refuses("/assets/0/maps/0/texture", 99, "texture"));
  EXPECT_TRUE(refuses("/version", 2, "version 2"));
  EXPECT_TRUE(refuses("/assets", 3, ""));
}

TEST(FrozenPack, OfVersion1OpensWhole) {
  const Subject subject = load_packed_subject(frozen_folder() / "pack/version1/manifest.json");
  EXPECT_THAT(subject.warnings, ::testing::IsEmpty());
  ASSERT_EQ(subject.materials.size(), 1U);
  struct Stored {
    Input input;
    const char* format;
    bool inverted;
    /// Against its original, as `pack` printed it.
    double decibels;
  };
  for (const Stored& stored :
       {Stored{Input::base_colour, "bc7", false, 47.67}, Stored{Input::normal, "bc5", true, 46.25},
        Stored{Input::roughness, "bc4", true, 44.54}}) {
    const MapUse& use = subject.materials[0][stored.input];
    ASSERT_TRUE(use) << stored.format;
    const SourceImage& map = *subject.images[use.image];
    EXPECT_EQ(use.inverted, stored.inverted);
    EXPECT_EQ(map.stored->spec.name(), stored.format);
    EXPECT_EQ(map.stored->levels.size(), 6U);
    EXPECT_NEAR(psnr(map.image, decode(*map.stored)), stored.decibels, 0.01);
  }
}

TEST_F(Pack, AManifestIsNotPackedAgain) {
  (void)pack({"--min-psnr", "30"});
  expect_failure({"pack", output + "/manifest.json", "--min-psnr", "30", "-o", scratch / "again"}, 1,
                 "manifest.json: a manifest cannot be packed again");
}

TEST_F(Pack, AnImpossibleBudgetSaysTheLeastThatWouldDoAndWritesNothing) {
  const Finished refused =
      wavetex_run({"pack", wall, "--max-memory", "20", "--formats", "bcn", "-o", output});
  EXPECT_EQ(refused.status, 1);
  EXPECT_FALSE(fs::exists(output));
  const std::string advice = "the least that would do is --max-memory ";
  ASSERT_THAT(refused.err, HasSubstr(advice));
  const int least = std::stoi(refused.err.substr(refused.err.find(advice) + advice.size()));
  EXPECT_EQ(
      wavetex_run({"pack", wall, "--max-memory", std::to_string(least - 1), "--formats", "bcn", "-o", output})
          .status,
      1);
  EXPECT_EQ(pack({"--max-memory", std::to_string(least), "--formats", "bcn"})["total"]["gpu_bytes"], least);
}

TEST_F(Pack, NamesADamagedMapAndGoesOn) {
  fs::resize_file(wall + "/wall_normal_gl.png", 200);
  const Finished result = wavetex_run({"pack", wall, "--max-memory", "40K", "-o", output});
  EXPECT_THAT(result.err, HasSubstr("wall_normal_gl.png"));
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(parse_manifest(read_file(output + "/manifest.json")).textures.size(), 3U);
}

TEST_F(Pack, NamesAModelsMissingMapAndGoesOn) {
  MadeGltf model;
  model.set("/materials/0/pbrMetallicRoughness/baseColorTexture/index",
            model.add_texture(noise({16, 16}, false)));
  model.set("/materials/0/emissiveTexture/index", model.add_texture(noise({16, 16}, false, 1)));
  model.set("/materials/0/emissiveFactor", "[1, 1, 1]").set("/images/1", R"({"uri": "gone.png"})");
  write_file(scratch / "model.glb", model.glb());
  (void)scratch.write("art/model.mtl", "newmtl a\nmap_Kd wall/wall_albedo.png\nmap_Pr gone.png\n");
  const std::string obj = scratch.write(
      "art/model.obj", "mtllib model.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n");
  for (const std::string& input : {std::string(scratch / "model.glb"), obj}) {
    const Finished result = wavetex_run({"pack", input, "--min-psnr", "30", "-o", output});
    EXPECT_THAT(result.err, HasSubstr("gone.png"));
    EXPECT_EQ(result.status, 1) << input;
    EXPECT_EQ(parse_manifest(read_file(output + "/manifest.json")).textures.size(), 1U);
  }
}

TEST_F(Pack, ItsMaterialsStandLitInTheCorridor) {
  make_material(scratch / "art/other");
  save_png(scratch / "art/other/wall_albedo.png", assets::marble(map_size));
  succeed({"pack", scratch / "art", "--min-psnr", "42", "-o", output});
  const auto corridor_of = [&](const std::string& input) {
    succeed({"render", input, "--scene", "corridor", "--size", "160x120", "-o", scratch / "frame.png"});
    return load_image(scratch / "frame.png");
  };
  EXPECT_GT(psnr(corridor_of(scratch / "art"), corridor_of(output + "/manifest.json")), 35);
}

TEST_F(Pack, NoNameInAModelLeadsOutOfTheFolder) {
  MadeGltf model;
  model.set("/materials/0/pbrMetallicRoughness/baseColorTexture/index",
            model.add_texture(noise({16, 16}, false)));
  model.set("/materials/0/emissiveTexture/index", model.add_texture(noise({16, 16}, false, 1)));
  model.set("/materials/0/emissiveFactor", "[1, 1, 1]").set("/materials/0/name", R"("../../material")");
  model.set("/images/0/name", R"("../../escaped")").set("/images/1/name", Json(scratch / "absolute").dump());
  write_file(scratch / "art/model.glb", model.glb());
  const auto files_outside = [&] {
    std::set<fs::path> files;
    for (const auto& entry : fs::recursive_directory_iterator(scratch.path())) {
      if (!entry.path().string().starts_with(output)) files.insert(entry.path());
    }
    return files;
  };
  const auto before = files_outside();
  const Json packed = json_of({"pack", scratch / "art/model.glb", "--min-psnr", "30", "-o", output + "/a/b"});
  EXPECT_EQ(files_outside(), before);
  ASSERT_EQ(packed["rows"].size(), 2U);
  for (const Json& row : packed["rows"])
    EXPECT_TRUE(fs::weakly_canonical(row["output"].get<std::string>()).string().starts_with(output + "/a/b/"))
        << row;
}

TEST_F(Pack, CompareHoldsAWholeMaterialToItsBudget) {
  const Json compared = json_of({"compare", wall, "-f", "adaptive", "-f", "bc1", "--max-memory", "50K",
                                 "--report", scratch / "report.html"});
  double bytes = 0;
  for (const Json& pick : compared["picks"]) bytes += pick["gpu_bytes"].get<double>();
  EXPECT_EQ(compared["picks"].size(), 4U);
  EXPECT_LE(bytes, 50 * 1024);
  const Bytes report = read_file(scratch / "report.html");
  EXPECT_THAT(std::string(text_of(report)), HasSubstr("wall_normal_gl.png"));
}

TEST(Allocation, SpendsEachByteWhereItRemovesTheMostError) {
  const auto curve = [](std::initializer_list<std::pair<std::size_t, double>> points) {
    app::Curve made{.size = {64, 64}};
    for (const auto& point : points)
      made.choices.push_back({.spec = Spec("bc1"),
                              .gpu_bytes = point.first,
                              .error = point.second,
                              .first_error = point.second});
    return made;
  };
  // The slopes are 0.8 and 0.1, and 0.3 and 0.02.
  std::vector curves{curve({{100, 100}, {200, 20}, {300, 10}}), curve({{100, 40}, {200, 10}, {300, 8}})};
  const auto sizes = [&](double budget) {
    const app::Allocation shared = app::allocate(curves, {app::Target::Kind::memory, budget});
    return std::pair<int, int>(shared.choices[0].gpu_bytes, shared.choices[1].gpu_bytes);
  };
  EXPECT_EQ(sizes(300), std::pair(200, 100));
  EXPECT_EQ(sizes(499), std::pair(200, 200));
  EXPECT_EQ(sizes(500), std::pair(300, 200));
  curves[0].weight = 0.25;
  EXPECT_EQ(sizes(300), std::pair(100, 200));
  EXPECT_FALSE(app::allocate(curves, {app::Target::Kind::memory, 199}).meets_target);
}

}  // namespace
}  // namespace wavetex::testing
