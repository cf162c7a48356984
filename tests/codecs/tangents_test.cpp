#include "assets/models/tangents.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <glm/geometric.hpp>
#include <numbers>
#include <vector>

namespace wavetex::testing {
namespace {

struct Corner {
  glm::vec2 position;
  /// With v up the picture.
  glm::vec2 uv;
};

/// Of triangles in the plane z = 0, none of which shares an index with another.
std::vector<glm::vec4> tangents_of(const std::vector<Corner>& corners, glm::vec3 normal = {0, 0, 1},
                                   const glm::mat3x2& transform = glm::mat3x2(1)) {
  Model model{.normals = {normal}, .parts = {{}}};
  for (const Corner& corner : corners) {
    model.parts[0].corners.emplace_back(model.positions.size(), model.uvs.size(), 0);
    model.positions.emplace_back(corner.position, 0);
    model.uvs.emplace_back(corner.uv.x, 1 - corner.uv.y);
  }
  Material material;
  material[Input::normal] = {.image = 0, .transform = transform};
  add_tangents(model, {&material, 1});
  return model.parts[0].tangents;
}

const std::vector<Corner> upright{{{0, 0}, {0, 0}}, {{1, 0}, {1, 0}}, {{0, 1}, {0, 1}}};

std::vector<Corner> upright_and(const std::vector<Corner>& more) {
  std::vector<Corner> corners = upright;
  corners.insert(corners.end(), more.begin(), more.end());
  return corners;
}

TEST(Tangents, PointRightAndUpThePictureAfterItsTransform) {
  EXPECT_EQ(tangents_of(upright), std::vector(3, glm::vec4(1, 0, 0, 1)));
  EXPECT_EQ(tangents_of(upright, {0, 0, -1})[0], glm::vec4(1, 0, 0, -1));
  EXPECT_EQ(tangents_of(upright, {0, 0, 1}, {-2, 0, 0, 1, 0, 0})[0], glm::vec4(-1, 0, 0, -1));
  EXPECT_LT(glm::distance(tangents_of(upright, {0.6F, 0, 0.8F})[0], glm::vec4(0.8F, 0, -0.6F, 1)), 1e-6F);
}

TEST(Tangents, AreWeightedByAngleAndNotByArea) {
  // The neighbour has 45 degrees at the origin, and its u grows along (1, -1).
  const auto tangents = tangents_of(upright_and({{{0, 0}, {0, 0}}, {{0, 1}, {0, 1}}, {{-50, 50}, {-7, 0}}}));
  const float root_half = std::numbers::sqrt2_v<float> / 2;
  const glm::vec3 mean =
      glm::normalize(90.0F * glm::vec3(1, 0, 0) + 45.0F * glm::vec3(root_half, -root_half, 0));
  EXPECT_LT(glm::distance(tangents[0], glm::vec4(mean, 1)), 1e-6F);
  EXPECT_EQ(tangents[3], tangents[0]);
  EXPECT_EQ(tangents[1], glm::vec4(1, 0, 0, 1));
}

TEST(Tangents, StayApartAcrossAMirrorAndWhereOnlyAVertexIsShared) {
  const auto mirrored = tangents_of(upright_and({{{0, 0}, {0, 0}}, {{0, 1}, {0, 1}}, {{-1, 0}, {1, 0}}}));
  EXPECT_EQ(mirrored[0], glm::vec4(1, 0, 0, 1));
  EXPECT_EQ(mirrored[3], glm::vec4(-1, 0, 0, -1));
  const auto touching = tangents_of(upright_and({{{0, 0}, {0, 0}}, {{-1, 0}, {0, 1}}, {{0, -1}, {-1, 0}}}));
  EXPECT_EQ(touching[0], glm::vec4(1, 0, 0, 1));
  EXPECT_EQ(touching[3], glm::vec4(0, 1, 0, 1));
}

TEST(Tangents, AreBorrowedOrMadeUpWhereATriangleHasNoArea) {
  const auto tangents = tangents_of(upright_and({{{0, 0}, {0, 0}}, {{0, 1}, {0, 1}}, {{-1, 0}, {0, 2}}}),
                                    {0, 0, 1}, {-1, 0, 0, 1, 0, 0});
  EXPECT_EQ(tangents[3], glm::vec4(-1, 0, 0, -1));
  EXPECT_EQ(glm::length(glm::vec3(tangents[5])), 1);
  EXPECT_EQ(tangents[5].z, 0);
  EXPECT_EQ(std::abs(tangents[5].w), 1);
}

}  // namespace
}  // namespace wavetex::testing
