// What the commands make of models and materials.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <string>

#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "tests/support/made_models.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

using ::testing::HasSubstr;

nlohmann::json info_of(const std::string& path) {
  const Finished result = wavetex_run({"info", path, "--json"});
  EXPECT_EQ(result.status, 0) << result.err;
  return nlohmann::json::parse(result.out);
}

TEST(ModelCommands, InfoGivesEachMapOfAGltfModelItsUse) {
  const Scratch scratch;
  MadeGltf made;
  made.add_texture(Image({8, 4}));
  made.set(
      "/materials/0",
      R"({"occlusionTexture": {"index": 0}, "pbrMetallicRoughness": {"metallicRoughnessTexture": {"index": 0}}})");
  const std::string model = scratch.write("a.GLB", text_of(made.glb()));
  const nlohmann::json info = info_of(model);
  ASSERT_EQ(info["rows"].size(), 1);
  EXPECT_EQ(info["rows"][0]["format"], "gltf");
  EXPECT_EQ(info["rows"][0]["triangles"], 2);
  EXPECT_EQ(info["rows"][0]["textures"], 1);
  EXPECT_EQ(info["maps"][0]["uses"], "roughness, metalness, occlusion");
  EXPECT_EQ(info["maps"][0]["width"], 8);
  EXPECT_THAT(wavetex_run({"info", model}).out, HasSubstr("a.GLB#image0  roughness, metalness, occlusion"));
}

TEST(ModelCommands, InfoCountsWhatAnObjFileHasBeforeItIsCutIntoTiles) {
  const Scratch scratch;
  for (const char* name : {"t.1001.png", "t.1002.png"}) save_png(scratch / name, Image({4, 4}));
  scratch.write("a.mtl", "newmtl m\nmap_Kd t.<UDIM>.png");
  const nlohmann::json row = info_of(scratch.write(
      "a.obj",
      "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 2 0\nvt 0 1\nf 1/1 2/2 3/3\n"))["rows"][0];
  EXPECT_EQ(row["triangles"], 1);
  EXPECT_EQ(row["vertices"], 3);
  EXPECT_EQ(row["materials"], 1);
  EXPECT_EQ(row["textures"], 2);
}

TEST(ModelCommands, InfoGivesEachMapOfAFolderItsUse) {
  const Scratch scratch;
  for (const char* name : {"wall_albedo.png", "wall_gloss.png"}) save_png(scratch / name, Image({4, 4}));
  const nlohmann::json rows = info_of(scratch.path().string())["rows"];
  EXPECT_EQ(rows[0]["uses"], "base colour");
  EXPECT_EQ(rows[1]["uses"], "gloss");
}

TEST(ModelCommands, NeverWriteOverAModelsBuffer) {
  const Scratch scratch;
  const MadeGltf made;
  const std::string buffer = scratch.write("buffer", text_of(made.buffer()));
  const Finished result = wavetex_run({"render", scratch.write("a.gltf", made.gltf("buffer")), "-o", buffer});
  EXPECT_THAT(result.err, HasSubstr("also an input"));
  EXPECT_EQ(read_file(buffer), made.buffer());
}

}  // namespace
}  // namespace wavetex::testing
