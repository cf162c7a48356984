#pragma once

#include <cstddef>
#include <cstdint>
#include <glm/vec4.hpp>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "assets/models/gltf/compression.hpp"
#include "assets/models/gltf/resources.hpp"

namespace wavetex::gltf {

/// How many triangles a primitive claims, with nothing unpacked. Points and lines have none, and are named.
[[nodiscard]] std::size_t count_triangles(const Source& source, const tinygltf::Primitive& primitive);

/// A primitive as a list of triangles. It keeps only the vertices that they use, as many primitives may share
/// one long accessor.
class Triangles {
 public:
  /// For a primitive whose `count_triangles` is above 0 and within the limit.
  Triangles(const Source& source, const tinygltf::Primitive& primitive);

  /// Three for each triangle, which count the vertices that are kept.
  [[nodiscard]] const std::vector<std::uint32_t>& indices() const { return indices_; }

  /// A value for each vertex, with `fewest` to `most` components. Empty if it lacks the attribute.
  [[nodiscard]] std::vector<glm::vec4> attribute(const std::string& name, int fewest, int most) const;
  /// The same of a morph target's displacements.
  [[nodiscard]] std::vector<glm::vec4> displacements(std::size_t target, const std::string& name) const;

 private:
  void read_plain();
  void read_draco();
  void keep_used_vertices();
  [[nodiscard]] std::vector<glm::vec4> gather(int accessor_index, int fewest, int most) const;

  const Source& source_;
  const tinygltf::Primitive& primitive_;
  std::optional<DracoMesh> draco_;
  std::map<std::string, int> draco_ids_;
  std::size_t stored_vertices_ = 0;
  std::vector<std::uint32_t> indices_;
  /// Where each vertex that is kept lies among those stored.
  std::vector<std::uint32_t> kept_;
};

}  // namespace wavetex::gltf
