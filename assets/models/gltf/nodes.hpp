#pragma once

#include <cstddef>
#include <glm/mat4x4.hpp>
#include <vector>

#include "assets/models/gltf/resources.hpp"

namespace wavetex::gltf {

/// The node hierarchy (section 3.5 of the specification).
class NodeTree {
 public:
  /// Throws Error{corrupt} unless the nodes make trees: no cycle, and no second parent.
  explicit NodeTree(const Source& source);

  /// Those of the default scene, each once. With no scene, all of them.
  [[nodiscard]] std::vector<int> shown() const;

  /// How many times a node draws its mesh: more than once with EXT_mesh_gpu_instancing.
  [[nodiscard]] std::size_t count_instances(int node) const;
  /// From its mesh's space to the scene's, for each of those.
  [[nodiscard]] std::vector<glm::dmat4> instances(int node) const;
  /// The same for each joint of a skin, as the nodes stand when nothing is animated.
  [[nodiscard]] std::vector<glm::dmat4> joints(int skin) const;

 private:
  /// `roots` and all below them, parents first.
  [[nodiscard]] std::vector<int> descend(const std::vector<int>& roots) const;

  const Source& source_;
  const std::vector<tinygltf::Node>& nodes_;
  std::vector<int> roots_;
  std::vector<glm::dmat4> to_scene_;
};

}  // namespace wavetex::gltf
