#pragma once

#include <cstddef>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <optional>
#include <string>
#include <vector>

namespace wavetex {

inline constexpr std::size_t max_triangles = 40'000'000;

/// Triangles of one material. Their fronts run anticlockwise.
struct Part {
  /// A position among the subject's materials.
  int material = 0;
  /// Three for each triangle: a position, a uv and a normal. The last two are -1 where there is none.
  std::vector<glm::ivec3> corners;
  /// Empty, or one for each corner. As in glTF, cross(normal, xyz) * w points up the picture.
  std::vector<glm::vec4> tangents{};
};

struct Counts {
  std::size_t triangles = 0;
  std::size_t vertices = 0;
  std::size_t materials = 0;
};

/// The geometry of a whole scene, with every node's transform applied.
struct Model {
  std::vector<glm::vec3> positions;
  /// Linear. Empty, or one for each position.
  std::vector<glm::vec4> colours;
  /// As in glTF, v runs down the picture.
  std::vector<glm::vec2> uvs;
  /// Empty, or one for each of `uvs`.
  std::vector<glm::vec2> second_uvs;
  std::vector<glm::vec3> normals;
  std::vector<Part> parts;
  /// "obj" or "gltf".
  std::string format;
  std::size_t file_bytes = 0;
  /// What the file has, if cutting it into UDIM tiles has made more.
  std::optional<Counts> in_file;

  [[nodiscard]] std::size_t triangles() const {
    std::size_t count = 0;
    for (const Part& part : parts) count += part.corners.size() / 3;
    return count;
  }
};

}  // namespace wavetex
