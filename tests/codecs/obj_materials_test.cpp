// What OBJ's vertex colours, and MTL's statements, become.

#include <gmock/gmock.h>

#include <cmath>
#include <glm/geometric.hpp>
#include <string>

#include "assets/asset.hpp"
#include "assets/models/model.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/image/pictures.hpp"
#include "tests/support/data.hpp"

namespace wavetex::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::IsEmpty;

class ObjMaterials : public ::testing::Test {
 protected:
  ObjMaterials() {
    for (const char* name : {"a.png", "b.png", "c.png", "t.1001.png", "t.1002.png", "t.1012.png"})
      paint(name, {255, 20, 30, 255});
  }

  void paint(const std::string& name, Rgba colour) const {
    scratch.write(name, text_of(write_png(Image({2, 2}, colour))));
  }
  /// A unit square, after `lines`.
  [[nodiscard]] Asset read(const std::string& statements,
                           const std::string& lines = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1") const {
    scratch.write("a.mtl", header + "newmtl m\n" + statements);
    return read_model(scratch.write(
        "a.obj",
        "mtllib a.mtl\nusemtl m\n" + lines + "\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1/1 2/2 3/3 4/4\n"));
  }
  [[nodiscard]] Material material(const std::string& statements) const {
    return read(statements).materials[0];
  }

  Scratch scratch;
  std::string header;
};

TEST_F(ObjMaterials, VertexColoursAreSrgbInFractionsOrBytes) {
  for (const char* colour : {"1 0.50196 0", "255 128 0 255", "+1,0 0,50196 0 # orange"}) {
    const Asset asset = read("", std::string("v 0 0 0 1 # a b c\nv 0 0 0 ") + colour);
    const std::vector<glm::vec4>& colours = asset.model->colours;
    ASSERT_EQ(colours.size(), 6);
    EXPECT_LT(glm::distance(colours[1], glm::vec4(1, 0.21586F, 0, 1)), 1e-4F);
    EXPECT_EQ(colours[0], glm::vec4(1));
    EXPECT_EQ(colours[5], glm::vec4(1));
    EXPECT_EQ(asset.materials[0].base_colour, glm::vec4(1));
    EXPECT_THAT(asset.warnings, IsEmpty());
  }
  EXPECT_THAT(read("").model->colours, IsEmpty());
}

TEST_F(ObjMaterials, FactorsAreConverted) {
  const Material pbr = material("Ns 900\nPr 0.25\nPm 0.75\nKe 2 0 0\nKs 0.5");
  EXPECT_EQ(pbr.roughness, 0.25F);
  EXPECT_EQ(pbr.metalness, 0.75F);
  EXPECT_EQ(pbr.emissive, glm::vec3(2, 0, 0));
  EXPECT_EQ(pbr.specular, glm::vec3(0.04F));
  EXPECT_EQ(pbr.alpha_mode, AlphaMode::opaque);
  EXPECT_FLOAT_EQ(material("Ns 30").roughness, 0.5F);
  EXPECT_EQ(material("Ks 1\nillum 1").specular, glm::vec3(0));
  for (const char* glass : {"d 0.25", "Tr 0.75", "d 0.25\nTr 0.25"}) {
    EXPECT_EQ(material(glass).base_colour.a, 0.25F);
    EXPECT_EQ(material(glass).alpha_mode, AlphaMode::blend);
  }
  EXPECT_EQ(material("Tr 1").base_colour.a, 1);
}

TEST_F(ObjMaterials, MapsStandAloneInTheirRoles) {
  const Asset asset = read(
      "Ke 0 0 0\nPr 0\nmap_Ke a.png\nmap_Pr -imfchan g b.png\nmap_Pm -imfchan b b.png\nnorm -bm 0.5 c.png");
  const Material& pbr = asset.materials[0];
  ASSERT_EQ(asset.maps.size(), 3);
  EXPECT_EQ(pbr.emissive, glm::vec3(1));
  EXPECT_THAT((std::array{pbr.roughness, pbr.metalness, pbr.normal_scale}), ElementsAre(1, 1, 0.5F));
  EXPECT_EQ(pbr[Input::roughness].channel, 1);
  EXPECT_EQ(pbr[Input::metalness].channel, 2);
  EXPECT_EQ(asset.maps[pbr[Input::emissive].image].description.role, Role::colour);
  EXPECT_EQ(asset.maps[pbr[Input::roughness].image].description.role, Role::data);
  EXPECT_EQ(asset.maps[pbr[Input::normal].image].description.role, Role::normal);
  EXPECT_EQ(asset.model->parts[0].tangents, std::vector(6, glm::vec4(1, 0, 0, 1)));
  EXPECT_EQ(material("map_RMA a.png")[Input::occlusion].channel, 2);
  EXPECT_EQ(material("bump -imfchan g a.png")[Input::height].channel, 1);
  EXPECT_EQ(material("Ke 1\nmap_Ke gone.png").emissive, glm::vec3(0));
}

TEST_F(ObjMaterials, BlenderHasItsOwnMeanings) {
  EXPECT_TRUE(material("map_Ns a.png")[Input::roughness].inverted);
  EXPECT_FALSE(material("map_refl a.png")[Input::metalness]);
  header = "# Blender 4.0.2 MTL File: 'None'\n";
  EXPECT_EQ(material("map_Ns a.png")[Input::roughness], MapUse{0});
  EXPECT_TRUE(material("map_refl a.png")[Input::metalness]);
  EXPECT_FLOAT_EQ(material("Ns 640").roughness, 0.2F);
}

TEST_F(ObjMaterials, EachMapHasItsOwnPlacement) {
  const Material placed = material("map_Kd -s 2 4 1 -o 0.5 0.25 a.png\nmap_Pr -CLAMP ON b.png");
  // OBJ's (1, 1) goes to its (2.5, 4.25).
  EXPECT_EQ(placed[Input::base_colour].transform * glm::vec3(1, 0, 1), glm::vec2(2.5F, -3.25F));
  EXPECT_EQ(placed[Input::base_colour].addressing[0], Addressing::repeat);
  EXPECT_EQ(placed[Input::roughness],
            (MapUse{.image = 1, .addressing = {Addressing::clamp, Addressing::clamp}}));
}

TEST_F(ObjMaterials, OpacityComesFromWhereThereIsAny) {
  for (const char* name : {"leaf.png", "wall_albedo_smoothness.png"}) paint(name, {255, 20, 30, 0});
  paint("smoke.png", {128, 128, 128, 255});
  const auto expect = [&](const std::string& statements, AlphaMode mode, int channel, Alpha alpha) {
    SCOPED_TRACE(statements);
    const Subject subject = load_subject(read(statements));
    const MapUse& opacity = subject.materials[0][Input::opacity];
    EXPECT_EQ(subject.materials[0].alpha_mode, mode);
    EXPECT_EQ(opacity ? opacity.channel : -1, channel);
    EXPECT_EQ(subject.images[0]->description.alpha, alpha);
  };
  expect("map_Kd a.png", AlphaMode::opaque, -1, Alpha::none);
  expect("map_Kd leaf.png", AlphaMode::mask, 3, Alpha::cutout);
  expect("map_Kd leaf.png\nmap_d leaf.png", AlphaMode::mask, 3, Alpha::cutout);
  expect("map_Kd leaf.png\nd 0.5", AlphaMode::blend, 3, Alpha::opacity);
  expect("map_Kd wall_albedo_smoothness.png", AlphaMode::opaque, -1, Alpha::data);
  expect("map_Kd leaf.png\nmap_d a.png", AlphaMode::mask, 0, Alpha::data);
  expect("map_d smoke.png", AlphaMode::blend, 0, Alpha::none);
}

TEST_F(ObjMaterials, FacesAreCutIntoUdimTiles) {
  const Asset asset = read("map_Kd t.<UDIM>.png", "vt 0 0\nvt 2 0\nvt 2 2\nvt 0 2");
  const Model& model = *asset.model;
  ASSERT_EQ(model.parts.size(), 4);
  EXPECT_THAT(asset.warnings, ElementsAre(EndsWith("missing for tile 1011")));
  EXPECT_EQ(model.in_file.value().triangles, 2);
  for (const Part& part : model.parts) {
    const glm::vec2 tile(part.material % 2, part.material / 2);
    const MapUse& use = asset.materials[part.material][Input::base_colour];
    if (use) {
      EXPECT_THAT(asset.maps[use.image].name,
                  EndsWith(std::to_string(1001 + int(tile.x + 10 * tile.y)) + ".png"));
    }
    float area = 0;
    for (std::size_t i = 0; i < part.corners.size(); ++i) {
      const auto at = [&](std::size_t corner) { return model.positions[part.corners[corner].x]; };
      if (i % 3 == 0) area += glm::cross(at(i + 1) - at(i), at(i + 2) - at(i)).z / 2;
      const glm::vec2 within = 2.0F * glm::vec2(at(i)) - tile;
      EXPECT_EQ(use.transform * glm::vec3(model.uvs[part.corners[i].y], 1),
                glm::vec2(within.x, 1 - within.y));
      EXPECT_TRUE(std::abs(within.x - 0.5F) <= 0.5F && std::abs(within.y - 0.5F) <= 0.5F);
    }
    EXPECT_EQ(area, 0.25F);
  }
  EXPECT_EQ(read("map_Kd t.<udim>.png", "vt 0.99999 0\nvt 2.00001 0\nvt 2 1\nvt 1 1").model->triangles(), 2);
  EXPECT_THAT(read("map_Kd t.<UDIM>.png", "vt -1e30 0\nvt -5 0\nvt -5 1\nvt -9 1").warnings,
              ElementsAre(::testing::HasSubstr("outside")));
}

TEST_F(ObjMaterials, WhatIsIgnoredIsNamedOnce) {
  EXPECT_THAT(read("Ka 1 1 1\nNi 1.45\nTf 1 1 1\nPc 0\nPcr 0.03\nillum 2\nmap_Kd -mm 0 1 -blendu on "
                   "a.png\nmap_Ka a.png\n"
                   "newmtl unused\nPc 1",
                   "g a\no b\ns off")
                  .warnings,
              IsEmpty());
  EXPECT_THAT(read("Pc 1\ndisp b.png\nillum 7\nmap_Kd -mm 0 2 a.png\nmap_Ks -mm 1 1 a.png\nmap_Ka b.png",
                   "l 1 2\nl 2 3\np 1\ncurv 0 1 1 2\ns 1")
                  .warnings,
              ElementsAre(EndsWith(
                  "a.obj: ignored: -mm, Pc, curv, disp, illum 7, lines, map_Ka, points, smoothing groups")));
}

}  // namespace
}  // namespace wavetex::testing
