#include "assets/models/gltf/gltf.hpp"

#include <gmock/gmock.h>

#include <glm/geometric.hpp>
#include <numbers>
#include <string>

#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/pictures.hpp"
#include "tests/support/data.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_models.hpp"

namespace wavetex::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const std::string primitive = MadeGltf::primitive;
const std::string colour_texture = "/materials/0/pbrMetallicRoughness/baseColorTexture";

template <class Vector>
::testing::AssertionResult is_near(Vector a, Vector b) {
  if (glm::distance(a, b) < 1e-4F) return ::testing::AssertionSuccess();
  ::testing::AssertionResult failure = ::testing::AssertionFailure();
  for (int i = 0; i < Vector::length(); ++i) failure << a[i] << " for " << b[i] << "; ";
  return failure;
}

/// Each triangle's area, along the way that its front faces, added up.
glm::vec3 front_of(const Model& model) {
  glm::vec3 sum(0);
  for (const Part& part : model.parts) {
    const auto at = [&](std::size_t i) { return model.positions[part.corners[i].x]; };
    for (std::size_t i = 0; i < part.corners.size(); i += 3)
      sum += glm::cross(at(i + 1) - at(i), at(i + 2) - at(i)) / 2.0F;
  }
  return sum;
}

void expect_the_square(const Asset& asset) {
  const Model& model = *asset.model;
  EXPECT_THAT(asset.warnings, IsEmpty());
  ASSERT_EQ(model.triangles(), 2);
  EXPECT_TRUE(is_near(front_of(model), {0, 0, 1}));
  for (const glm::ivec3 corner : model.parts[0].corners) {
    const glm::vec3 position = model.positions[corner.x];
    EXPECT_TRUE(is_near(model.uvs[corner.y], {position.x, 1 - position.y}));
    EXPECT_TRUE(is_near(model.normals[corner.z], {0, 0, 1}));
  }
}

class Gltf : public ::testing::Test {
 protected:
  [[nodiscard]] Asset read() const { return gltf::read_model(made.glb(), scratch / "a.glb"); }
  [[nodiscard]] Asset read_text(const std::string& text) const {
    return read_model(scratch.write("a.gltf", text));
  }
  [[nodiscard]] auto refuses(std::string_view words) const {
    return is_refused([&] { (void)read(); }, words);
  }
  void use_image(const std::string& uri) {
    made.set("/images/0/uri", '"' + uri + '"').set("/textures/0/source", 0).set(colour_texture + "/index", 0);
  }

  Scratch scratch;
  MadeGltf made;
  const Image holed{{2, 2}, {10, 20, 30, 0}};
  const Bytes png = write_png(holed);
};

TEST_F(Gltf, OpensAsGlbAndWithEveryKindOfUri) {
  expect_the_square(read());
  expect_the_square(read_text(made.gltf()));
  expect_the_square(read_text("\xEF\xBB\xBF" + made.gltf(data_uri(made.buffer(), "any/thing"))));
  const std::string file = scratch.write("my data/é+%.bin", text_of(made.buffer()));
  for (const std::string& uri : {std::string("my%20data/%C3%A9+%25.bin"), std::string("My Data\\é+%.bin"),
                                 "file://" + file, std::string("file://Z:/elsewhere/my data/é+%25.bin")}) {
    const Asset asset = read_text(made.gltf(uri));
    expect_the_square(asset);
    EXPECT_TRUE(asset.side_files.size() == 1 && std::filesystem::equivalent(asset.side_files[0], file))
        << uri;
  }
  expect_the_square(read_text(made.set("/nodes/0/mesh", "0.0").set("/accessors/0/count", "4.0").gltf()));
}

TEST_F(Gltf, NamesABufferThatCannotBeHad) {
  EXPECT_TRUE(is_refused([&] { (void)read_text(made.gltf("gone.bin")); },
                         "a.gltf: mesh 0: accessor 0: the buffer 'gone.bin': the file is missing"));
  scratch.write("short.bin", "1234");
  EXPECT_TRUE(is_refused([&] { (void)read_text(made.gltf("short.bin")); }, "only 4 of its"));
  EXPECT_TRUE(is_refused([&] { (void)read_text(made.gltf("data:;base64,*")); }, "base64"));
}

TEST_F(Gltf, NeverLooksForWhatIsOnANetwork) {
  const gltf::Options options{.find = [](std::string_view name, const auto&) {
    ADD_FAILURE() << name;
    return std::nullopt;
  }};
  for (const char* uri :
       {"https://host.invalid/a.png", "//host.invalid/a.png", "file://host.invalid/a.png"}) {
    EXPECT_TRUE(
        is_refused([&] { (void)gltf::read_model(bytes_of(made.gltf(uri)), "a.gltf", options); }, "network"));
    use_image(uri);
    EXPECT_THAT(gltf::read_model(made.glb(), "a.glb", options).warnings,
                ElementsAre(AllOf(HasSubstr(uri), HasSubstr("network"))));
  }
}

TEST_F(Gltf, PlacesNodesByTheirAncestorsInTheDefaultScene) {
  made.set(
          "/nodes",
          R"([{"mesh": 0}, {"translation": [10, 0, 0], "rotation": [0, 0, 0.70710678, 0.70710678], "children": [2]},
                         {"mesh": 0, "matrix": [2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1]}])")
      .set("/scenes/1/nodes", "[1]")
      .set("/scene", 1);
  const Asset asset = read();
  EXPECT_EQ(asset.model->triangles(), 2);
  EXPECT_TRUE(is_near(asset.model->positions[2], {7, 2, 5}));
  EXPECT_THAT(asset.warnings, ElementsAre(EndsWith("every scene but scene 1")));
  made.set("/scenes", "null").set("/scene", "null");
  EXPECT_EQ(read().model->triangles(), 4);
}

TEST_F(Gltf, KeepsFrontsNormalsAndTangentsUnderAMirror) {
  made.set("/materials/0/normalTexture/index", made.add_texture(holed)).set("/nodes/0/scale", "[-2, 1, 1]");
  for (const bool has_tangents : {false, true}) {
    if (has_tangents)
      made.set_attribute("TANGENT",
                         made.add_accessor({1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1}, "VEC4"));
    const Asset asset = read();
    EXPECT_TRUE(is_near(front_of(*asset.model), {0, 0, 2}));
    EXPECT_TRUE(is_near(asset.model->normals[0], {0, 0, 1}));
    EXPECT_EQ(asset.model->parts[0].tangents, std::vector(6, glm::vec4(-1, 0, 0, -1)));
  }
}

TEST_F(Gltf, TurnsNormalsByTheInverseTranspose) {
  made.set_attribute("NORMAL", made.add_accessor({1, 1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0}, "VEC3"));
  made.set("/nodes/0/scale", "[3, 4, 1]");
  EXPECT_TRUE(is_near(read().model->normals[0], {0.8F, 0.6F, 0}));
}

TEST_F(Gltf, MakesTrianglesOfStripsAndFans) {
  made.set(primitive + "/mode", 5)
      .set(primitive + "/indices", made.add_accessor({0, 1, 3, 2}, "SCALAR", Component::u8));
  expect_the_square(read());
  made.set(primitive + "/mode", 6).set(primitive + "/indices", "null");
  expect_the_square(read());
}

TEST_F(Gltf, ReadsQuantisedAndInterleavedAccessors) {
  made.set_attribute("POSITION", made.add_accessor({-9, -9, 0, 7, 1, -9, 0, 7, 1, 1, 0, 7, -9, 1, 0, 7},
                                                   "VEC4", Component::i16))
      .set("/accessors/4/type", R"("VEC3")")
      .set("/bufferViews/4/byteStride", 8)
      .set_attribute("TEXCOORD_0", made.add_accessor({0, 65535, 65535, 65535, 65535, 0, 0, 0}, "VEC2",
                                                     Component::u16, true))
      .set("/nodes/0", R"({"mesh": 0, "scale": [0.1, 0.1, 0.1], "translation": [0.9, 0.9, 0]})");
  expect_the_square(read());
}

TEST_F(Gltf, ReadsSparseAccessorsOverAViewOrOverZeros) {
  made.add_accessor({1, 3}, "SCALAR", Component::u8);
  made.add_accessor({5, 0, 0, 0, 7, 0}, "VEC3");
  made.set(
      "/accessors/0/sparse",
      R"({"count": 2, "indices": {"bufferView": 4, "componentType": 5121}, "values": {"bufferView": 5}})");
  EXPECT_EQ(read().model->positions, (std::vector<glm::vec3>{{0, 0, 0}, {5, 0, 0}, {1, 1, 0}, {0, 7, 0}}));
  // So a count with nothing behind it takes no memory.
  made.set("/accessors/0/bufferView", "null").set("/accessors/0/count", "4000000000000");
  made.set(primitive + "/attributes", R"({"POSITION": 0})");
  EXPECT_EQ(read().model->positions, (std::vector<glm::vec3>{{0, 0, 0}, {5, 0, 0}, {0, 0, 0}, {0, 7, 0}}));
  made.set("/accessors/0/count", 3);
  EXPECT_TRUE(refuses("sparse index 3 of 3"));
}

TEST_F(Gltf, GivesWhiteAndZerosWhereOnlySomePrimitivesHaveColoursOrSecondUvs) {
  made.add_texture(holed);
  made.add_accessor(std::vector<double>(12, 51), "VEC3", Component::u8, true);
  made.add_accessor(std::vector<double>(8, 0.25), "VEC2");
  made.set("/materials/1/occlusionTexture", R"({"index": 0, "texCoord": 3})")
      .set("/meshes/0/primitives/1",
           R"({"attributes": {"POSITION": 0, "COLOR_0": 4, "TEXCOORD_3": 5}, "indices": 3, "material": 1})")
      .set("/meshes/0/primitives/2", R"({"attributes": {"POSITION": 0, "TEXCOORD_0": 2}, "indices": 3})");
  const Asset asset = read();
  const Model& model = *asset.model;
  ASSERT_EQ(model.parts.size(), 3);
  ASSERT_EQ(model.colours.size(), model.positions.size());
  ASSERT_EQ(model.second_uvs.size(), model.uvs.size());
  const glm::ivec3 corner = model.parts[1].corners[0];
  EXPECT_EQ(asset.materials[1][Input::occlusion].uv_set, 1);
  EXPECT_EQ(model.second_uvs[corner.y], glm::vec2(0.25F));
  EXPECT_EQ(corner.z, -1);
  EXPECT_TRUE(is_near(model.colours[corner.x], {0.2F, 0.2F, 0.2F, 1}));
  for (const int part : {0, 2}) EXPECT_EQ(model.colours[model.parts[part].corners[0].x], glm::vec4(1));
  EXPECT_EQ(asset.materials[2].metalness, 1);
}

TEST_F(Gltf, StandsASkinByItsJointsAlone) {
  made.set_attribute("JOINTS_0", made.add_accessor({0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0}, "VEC4",
                                                   Component::u8))
      .set_attribute("WEIGHTS_0",
                     made.add_accessor({1, 0, 0, 0, 0, 1, 0, 0, 0.5, 0.5, 0, 0, 1, 0, 0, 0}, "VEC4"))
      .set("/nodes",
           R"([{"mesh": 0, "skin": 0, "translation": [99, 0, 0]}, {"children": [2], "translation": [0, 0, 1]},
                         {"translation": [0, 0, 4]}])")
      .set("/skins/0/joints", "[1, 2]");
  EXPECT_EQ(read().model->positions, (std::vector<glm::vec3>{{0, 0, 1}, {1, 0, 5}, {1, 1, 3}, {0, 1, 1}}));
  made.set("/skins/0/inverseBindMatrices",
           made.add_accessor({1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -1, 1,  //
                              1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -5, 1},
                             "MAT4"));
  expect_the_square(read());
  made.set("/skins/0/joints", "[1]");
  EXPECT_TRUE(refuses("joint 1 of 1"));
}

TEST_F(Gltf, AppliesDefaultMorphWeightsAndInstances) {
  made.set(primitive + "/targets", R"([{"POSITION": 1}])").set("/meshes/0/weights", "[0.5]");
  EXPECT_EQ(read().model->positions[1], glm::vec3(1, 0, 0.5F));
  made.set("/nodes/0/weights", "[2]")
      .set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/TRANSLATION", 0);
  const Asset asset = read();
  EXPECT_EQ(asset.model->triangles(), 8);
  EXPECT_EQ(asset.model->positions[2 * 4 + 1], glm::vec3(2, 1, 2));
}

TEST_F(Gltf, UnpacksDraco) {
  for (const bool with_edgebreaker : {true, false}) {
    MadeGltf packed;
    if (!packed.compress_with_draco(with_edgebreaker)) GTEST_SKIP() << "Draco is absent";
    expect_the_square(read_text(packed.gltf()));
    EXPECT_TRUE(
        is_refused([&] { (void)gltf::read_model(packed.glb(), "a", {.triangle_limit = 1}); }, "limit is 1 "));
    EXPECT_TRUE(is_refused([&] { (void)read_text(packed.set("/bufferViews/4/byteLength", 24).gltf()); },
                           "Draco data is damaged"));
  }
}

TEST_F(Gltf, UnpacksMeshopt) {
  if (!made.compress_with_meshopt()) GTEST_SKIP() << "meshoptimizer is absent";
  expect_the_square(read());
  expect_the_square(read_text(made.gltf()));
  const std::string packing = "/bufferViews/0/extensions/EXT_meshopt_compression/";
  made.set(packing + "count", 100'000'000);
  EXPECT_TRUE(refuses("cannot unpack to"));
  made.set(packing + "count", 400);
  EXPECT_TRUE(refuses("damaged"));
  made.set(packing + "byteStride", 6);
  EXPECT_TRUE(refuses("stride of 6"));
}

TEST_F(Gltf, ReadsAMaterial) {
  for (int i = 0; i < 3; ++i) made.add_texture(holed);
  made.set("/samplers", R"([{"wrapS": 33071, "wrapT": 33648, "magFilter": 9728}])")
      .set("/textures/0/sampler", 0);
  made.set("/materials/0", R"({"name": "m", "doubleSided": true, "emissiveFactor": [1, 0.5, 0],
      "pbrMetallicRoughness": {"baseColorFactor": [0.25, 0.5, 1, 1], "roughnessFactor": 0.25, "metallicFactor": 0.75,
          "baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": 1}},
      "occlusionTexture": {"index": 1, "strength": 0.5}, "normalTexture": {"index": 2, "scale": 2}, "emissiveTexture": {"index": 0},
      "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 4}, "KHR_materials_ior": {"ior": 3}}})");
  const Asset asset = read();
  const Material& material = asset.materials[0];
  EXPECT_THAT(asset.warnings, IsEmpty());
  ASSERT_EQ(asset.maps.size(), 3);
  EXPECT_TRUE(material.double_sided && !material.unlit && material.name == "m");
  EXPECT_EQ(material.base_colour, glm::vec4(0.25F, 0.5F, 1, 1));
  EXPECT_EQ(material.emissive, glm::vec3(4, 2, 0));
  EXPECT_EQ(material.specular, glm::vec3(0.25F));
  EXPECT_THAT((std::array{material.roughness, material.metalness, material.occlusion_strength,
                          material.normal_scale}),
              ElementsAre(0.25F, 0.75F, 0.5F, 2));
  EXPECT_EQ(material[Input::base_colour],
            (MapUse{.image = 0, .addressing = {Addressing::clamp, Addressing::mirror}, .is_nearest = true}));
  EXPECT_EQ(material[Input::emissive], material[Input::base_colour]);
  EXPECT_EQ(material[Input::occlusion], (MapUse{1, 0}));
  EXPECT_EQ(material[Input::roughness], (MapUse{1, 1}));
  EXPECT_EQ(material[Input::metalness], (MapUse{1, 2}));
  EXPECT_EQ(asset.maps[0].description.role, Role::colour);
  EXPECT_EQ(asset.maps[1].description.role, Role::data);
  EXPECT_EQ(asset.maps[2].description.role, Role::normal);
  EXPECT_EQ(*asset.maps[0].embedded, png);

  made.set("/materials/0/extensions/KHR_materials_unlit", "{}");
  EXPECT_TRUE(read().materials[0].unlit);
  EXPECT_EQ(read().maps.size(), 1);
}

TEST_F(Gltf, ScalesThenRotatesThenOffsetsUvs) {
  made.set(colour_texture + "/index", made.add_texture(holed)).set_attribute("TEXCOORD_1", 2);
  made.set(colour_texture + "/extensions/KHR_texture_transform",
           R"({"texCoord": 1, "offset": [10, 20], "scale": [2, 3], "rotation": )" +
               std::to_string(std::numbers::pi / 2) + "}");
  const MapUse use = read().materials[0][Input::base_colour];
  EXPECT_EQ(use.uv_set, 1);
  EXPECT_TRUE(is_near(use.transform * glm::vec3(1, 0, 1), {10, 18}));
  EXPECT_TRUE(is_near(use.transform * glm::vec3(0, 1, 1), {13, 20}));
}

TEST_F(Gltf, ApproximatesSpecularGlossiness) {
  const std::string older = "/materials/0/extensions/KHR_materials_pbrSpecularGlossiness";
  made.set(older,
           R"({"diffuseFactor": [0, 0, 1, 1], "specularFactor": [1, 0.5, 0], "glossinessFactor": 0.75})");
  Material material = read().materials[0];
  EXPECT_EQ(material.base_colour, glm::vec4(0, 0, 1, 1));
  EXPECT_EQ(material.specular, glm::vec3(1, 0.5F, 0));
  EXPECT_EQ(material.roughness, 0.25F);
  EXPECT_EQ(material.metalness, 0);
  made.set(older + "/specularGlossinessTexture/index", made.add_texture(holed))
      .set(older + "/glossinessFactor", 1);
  material = read().materials[0];
  EXPECT_EQ(material.roughness, 1);
  EXPECT_EQ(material[Input::roughness], (MapUse{0, 3, true}));
  EXPECT_EQ(read().maps[0].description.alpha, Alpha::data);
}

TEST_F(Gltf, SaysWhatAMapsAlphaIs) {
  made.set(colour_texture + "/index", made.add_texture(holed));
  const auto description = [&] { return load_subject(read()).images[0]->description; };
  EXPECT_EQ(description().alpha, Alpha::data);
  EXPECT_FALSE(read().materials[0][Input::opacity]);
  made.set("/materials/0/alphaMode", R"("BLEND")");
  EXPECT_EQ(description().alpha, Alpha::opacity);
  EXPECT_EQ(read().materials[0][Input::opacity], (MapUse{0, 3}));
  made.set("/materials/0/alphaMode", R"("MASK")").set("/materials/0/alphaCutoff", "0.125");
  made.set("/materials/0/pbrMetallicRoughness/baseColorFactor", "[1, 1, 1, 0.5]");
  EXPECT_EQ(description().alpha, Alpha::cutout);
  EXPECT_EQ(description().cutoff, 0.25F);

  made.set("/meshes/0/primitives/1", R"({"attributes": {"POSITION": 0, "TEXCOORD_0": 2}, "material": 1})");
  made.set("/materials/1",
           R"({"alphaMode": "MASK", "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})");
  EXPECT_EQ(description().alpha, Alpha::opacity);
  made.set("/materials/1/alphaMode", R"("OPAQUE")");
  EXPECT_EQ(description().alpha, Alpha::data);
  made.set(colour_texture + "/index", made.add_texture(Image({2, 2}, {1, 2, 3, 255})));
  EXPECT_EQ(description().alpha, Alpha::none);
}

TEST_F(Gltf, ListsAnImageOnceWithoutDecodingIt) {
  const std::string path = scratch.write("my wall.png", "no picture");
  use_image("my%20wall.png");
  made.set("/images/1/uri", R"("./my wall.png")").set("/textures/1/source", 1);
  made.set("/materials/0/occlusionTexture/index", 1);
  const Asset asset = read();
  ASSERT_EQ(asset.maps.size(), 1);
  EXPECT_EQ(asset.maps[0].path, path);
  EXPECT_EQ(asset.maps[0].description.role, Role::colour);
  EXPECT_THAT(asset.warnings, IsEmpty());
  EXPECT_THAT(load_subject(asset).warnings, ElementsAre(HasSubstr("my wall.png")));
}

TEST_F(Gltf, GivesEmbeddedImagesNamesThatDifferAndLeadNowhere) {
  made.set(colour_texture + "/index", made.add_texture(holed));
  made.set("/materials/0/occlusionTexture/index", made.add_texture(holed));
  for (const char* name : {"/images/0/name", "/images/1/name"}) made.set(name, R"("../x")");
  EXPECT_EQ(read().maps[0].name, scratch / "a.glb#.._x");
  EXPECT_EQ(read().maps[1].name, scratch / "a.glb#.._x_1");
}

TEST_F(Gltf, PrefersAnExtensionsImageAndFallsBack) {
  use_image(data_uri(png, "image/png"));
  made.set("/images/0/name", R"("plain")").set("/images/1/uri", R"("better")");
  for (const std::string extension : {"KHR_texture_basisu", "EXT_texture_webp"}) {
    made.set("/textures/0/extensions", "{\"" + extension + R"(": {"source": 1}})");
    made.set("/extensionsRequired/0", '"' + extension + '"');
    EXPECT_THAT(read().warnings, ElementsAre(HasSubstr("'better': the file is missing")));
    EXPECT_EQ(*read().maps.at(0).embedded, png);
    const std::string path = scratch.write("better", "");
    EXPECT_EQ(read().maps.at(0).path, path);
    EXPECT_THAT(read().warnings, ElementsAre(EndsWith("reads them: plain")));
    std::filesystem::remove(path);
  }
}

TEST_F(Gltf, NamesOnceWhatItIgnores) {
  made.set("/images/0/uri", R"("sheen.png")")
      .set("/textures/0/source", 0)
      .set("/extensionsUsed", R"(["KHR_materials_sheen", "KHR_texture_transform"])")
      .set("/materials/0/extensions",
           R"({"KHR_materials_sheen": {"sheenColorTexture": {"index": 0}}, "X_unlisted": {}})")
      .set("/animations", "[{}, {}]")
      .set("/cameras", "[{}]")
      .set_attribute("COLOR_1", 1);
  for (const char* lines : {"/meshes/0/primitives/1", "/meshes/0/primitives/2"})
    made.set(lines, R"({"attributes": {"POSITION": 0}, "mode": 1})");
  EXPECT_THAT(
      read().warnings,
      ElementsAre(
          EndsWith(": sheen.png"),
          EndsWith("a.glb: ignored: COLOR_1, KHR_materials_sheen, X_unlisted, animations, cameras, lines")));
  made.set("/extensionsRequired", R"(["KHR_texture_transform", "KHR_materials_sheen"])");
  EXPECT_TRUE(refuses("requires KHR_materials_sheen,"));
}

TEST_F(Gltf, RefusesWhatContradictsItself) {
  const std::vector<std::array<std::string, 3>> faults{
      {"/asset/version", R"("1.0")", "glTF 1.0"},
      {"/scene", "1", "scene 1"},
      {"/scenes/0/nodes", "[5]", "node 5"},
      {"/scenes/0/nodes", "[]", "no triangles"},
      {"/nodes/0/mesh", "1", "mesh 1"},
      {"/nodes/0/mesh", R"("0")", "'mesh' must be an index"},
      {"/nodes/0/children", "[0]", "cycle"},
      {"/nodes", R"([{"mesh": 0}, {"children": [2]}, {"children": [1]}])", "cycle"},
      {"/nodes", R"([{"children": [1, 1]}, {"mesh": 0}])", "two parents"},
      {"/nodes/0/matrix", "[1, 0]", "2 numbers"},
      {"/nodes/0/scale", "[1e300, 1, 1]", "too large"},
      {"/nodes/0", R"({"mesh": 0, "scale": [3e38, 1, 1], "translation": [3e38, 0, 0]})", "finite"},
      {primitive + "/material", "1", "material 1"},
      {primitive + "/attributes/NORMAL", "9", "accessor 9"},
      {primitive + "/attributes/NORMAL", "2", "does not suit"},
      {primitive + "/attributes", "3", "attributes"},
      {primitive + "/mode", "7", "mode 7"},
      {colour_texture + "/index", "0", "texture 0"},
      {"/accessors/0/count", "3", "vertex 3 of 3"},
      {"/accessors/0/count", "5", "past the end"},
      {"/accessors/0/count", "1537228672809129302", "past the end"},
      {"/accessors/0/byteOffset", "18446744073709551615", "past the end"},
      {"/accessors/0/byteOffset", "-4", "whole number"},
      {"/accessors/0/bufferView", "4", "buffer view 4"},
      {"/accessors/0/componentType", "5127", "component type"},
      {"/accessors/1/count", "3", "3 elements for 4"},
      {"/accessors/3/componentType", "5122", "unsigned"},
      {"/bufferViews/0/byteStride", "8", "overlap"},
      {"/bufferViews/0/byteOffset", "100", "past the end"},
      {"/bufferViews/0/buffer", "1", "buffer 1"},
      {"/buffers/0/byteLength", "999999999999", "only 140"},
      {"/nodes/0/other", std::string(100, '[') + std::string(100, ']'), "nested"}};
  for (const auto& fault : faults) {
    EXPECT_TRUE(
        is_refused([&] { (void)gltf::read_model(MadeGltf().set(fault[0], fault[1]).glb(), "a"); }, fault[2]))
        << fault[0];
  }
  const Bytes whole = made.glb();
  for (std::size_t size = 0; size < whole.size(); ++size)
    EXPECT_TRUE(is_refused([&] { (void)gltf::read_model(ByteSpan(whole).first(size), "a"); })) << size;
}

TEST_F(Gltf, CountsInstancesBeforeItTakesMemory) {
  made.set("/accessors/4", R"({"componentType": 5126, "type": "VEC3", "count": 20000001})");
  made.set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/SCALE", 4);
  EXPECT_TRUE(refuses("too large"));
  made.set("/accessors/4/count", "9223372036854775808");
  EXPECT_TRUE(refuses("too large"));
  made.set("/accessors/4/count", 60'000'003).set(primitive, R"({"attributes": {"POSITION": 4}})");
  made.set("/nodes", R"([{"mesh": 0, "children": [1]}, {"mesh": 0}])");
  EXPECT_TRUE(refuses("too large"));
}

TEST_F(Gltf, OpensEveryFuzzingSeed) {
  for (const MadeGltf& seed : made_gltf_models()) EXPECT_GT(read_text(seed.gltf()).model->triangles(), 0);
}

TEST_F(Gltf, OpensEveryModelOfTheCorpus) {
  SKIP_WITHOUT_DATA();
  for (const auto& entry : std::filesystem::recursive_directory_iterator(data_folder() / "corpus/gltf")) {
    if (!is_model_file(entry.path())) continue;
    const Asset asset = read_model(entry.path());
    EXPECT_FALSE(asset.maps.empty()) << entry.path();
    EXPECT_THAT(asset.warnings, ::testing::Each(::testing::Not(HasSubstr("missing"))));
  }
}

}  // namespace
}  // namespace wavetex::testing
