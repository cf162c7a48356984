#pragma once

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <span>
#include <vector>

#include "assets/models/gltf/primitive.hpp"

// Where a primitive's vertices stand when nothing is animated.

namespace wavetex::gltf {

/// Normals and tangents may be empty.
struct Surface {
  std::vector<glm::vec4> positions;
  std::vector<glm::vec4> normals;
  std::vector<glm::vec4> tangents;
};

/// An affine transform, as it moves each kind of vector.
class Placement {
 public:
  explicit Placement(const glm::dmat4& matrix);

  /// If so, a triangle's corners must change their order for its front to stay in front.
  [[nodiscard]] bool is_mirrored() const { return is_mirrored_; }
  [[nodiscard]] glm::vec3 position(glm::vec3 position) const;
  /// Of unit length, or zero if it has no direction.
  [[nodiscard]] glm::vec3 normal(glm::vec3 normal) const;
  /// The same, with its handedness in w.
  [[nodiscard]] glm::vec4 tangent(glm::vec4 tangent) const;

 private:
  glm::dmat4 matrix_;
  glm::dmat3 for_normals_;
  bool is_mirrored_;
};

/// Adds the morph targets, each by its weight (section 3.7.2.2 of the specification).
void morph(Surface& surface, const Triangles& triangles, std::span<const double> weights, Remarks& remarks);

/// Moves each vertex into the scene by its joints (section 3.7.3). Gives whether most of them were mirrored.
bool skin(Surface& surface, const Triangles& triangles, const std::vector<glm::dmat4>& joints);

}  // namespace wavetex::gltf
