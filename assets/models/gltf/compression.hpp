#pragma once

#include <cstddef>
#include <cstdint>
#include <glm/vec4.hpp>
#include <map>
#include <string>
#include <vector>

#include "wavetex/texture.hpp"

// Compressed meshes. Without its library, a decoder throws Error{unsupported} with the library's name.

namespace wavetex::gltf {

/// A buffer view of EXT_meshopt_compression, as the model gives it.
struct MeshoptView {
  ByteSpan bytes;
  std::size_t count = 0;
  std::size_t stride = 0;
  std::string mode;
  std::string filter;
};

[[nodiscard]] bool has_meshopt();
/// Gives `count` times `stride` bytes.
[[nodiscard]] Bytes decode_meshopt(const MeshoptView& view);

struct DracoMesh {
  std::size_t vertices = 0;
  /// Three for each triangle, not yet checked.
  std::vector<std::uint32_t> indices;
  /// By their unique ids, a value for each vertex: integers not yet normalised, and (0, 0, 0, 1) filled in.
  std::map<int, std::vector<glm::vec4>> attributes;
};

struct DracoSize {
  std::size_t triangles = 0;
  std::size_t vertices = 0;
};

[[nodiscard]] bool has_draco();
/// What its header claims, for which the decoder takes memory.
[[nodiscard]] DracoSize draco_size(ByteSpan bytes);
[[nodiscard]] DracoMesh decode_draco(ByteSpan bytes, const std::vector<int>& attribute_ids);

}  // namespace wavetex::gltf
