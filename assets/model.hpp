#pragma once

#include <array>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <string>
#include <vector>

#include "wavetex/texture.hpp"

namespace wavetex {

inline constexpr std::size_t max_triangles = 40'000'000;

struct Material {
  enum Map { diffuse, normal, specular, alpha, map_count };

  glm::vec3 colour{0.75F};
  glm::vec3 shine{0.1F};
  float shininess = 40;
  /// Scale in xy and offset in zw.
  glm::vec4 uv_transform{1, 1, 0, 0};
  /// Positions among the model's textures, or -1.
  std::array<int, map_count> maps{-1, -1, -1, -1};
  /// The channel of the alpha map that holds the alpha.
  int alpha_channel = 0;
  /// Three for each triangle: a position, a uv and a normal. The last two are -1 where there is none.
  std::vector<glm::ivec3> corners;
};

struct Model {
  std::vector<glm::vec3> positions;
  /// As in OBJ, v runs up the picture.
  std::vector<glm::vec2> uvs;
  std::vector<glm::vec3> normals;
  std::vector<Material> materials;
  int texture_count = 0;
  std::size_t file_bytes = 0;

  [[nodiscard]] std::size_t triangles() const {
    std::size_t count = 0;
    for (const Material& material : materials) count += material.corners.size() / 3;
    return count;
  }
};

struct ModelTexture {
  std::string name;
  Image image;
  ColourSpace colour_space = ColourSpace::srgb;
};

struct LoadedModel {
  Model model;
  std::vector<ModelTexture> textures;
  std::vector<std::string> warnings;
};

namespace assets {

/// A knot of masonry in a brass ring, on a marble plinth. Its maps name the textures of `default_model`.
[[nodiscard]] Model default_mesh();
[[nodiscard]] LoadedModel default_model();

}  // namespace assets
}  // namespace wavetex
