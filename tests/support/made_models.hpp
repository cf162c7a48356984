#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "wavetex/texture.hpp"

namespace wavetex::testing {

/// glTF's component types.
enum class Component { i8 = 5120, u8 = 5121, i16 = 5122, u16 = 5123, u32 = 5125, f32 = 5126 };

/// A glTF model to change. It starts as the square from (0, 0, 0) to (1, 1, 0), facing +z, with a picture
/// upright on it: accessors and views 0 to 3 are its positions, normals, uvs and indices. It has one mesh,
/// node, scene and material.
class MadeGltf {
 public:
  static constexpr const char* primitive = "/meshes/0/primitives/0";

  MadeGltf();
  MadeGltf(MadeGltf&&) noexcept;
  ~MadeGltf();

  /// `pointer` is a JSON pointer, and `json` the text of the value.
  MadeGltf& set(const std::string& pointer, const std::string& json);
  MadeGltf& set(const std::string& pointer, int value) { return set(pointer, std::to_string(value)); }
  MadeGltf& set_attribute(const std::string& name, int accessor);

  // Each gives the index of what it adds.
  int add_view(ByteSpan bytes);
  /// `type` is such as "VEC3".
  int add_accessor(const std::vector<double>& values, const std::string& type,
                   Component component = Component::f32, bool is_normalised = false);
  /// With an image of its own in the buffer.
  int add_texture(const Image& image);

  /// Packs the square's four accessors. False if the library is absent.
  bool compress_with_draco(bool with_edgebreaker = true);
  bool compress_with_meshopt();

  [[nodiscard]] const Bytes& buffer() const { return buffer_; }
  [[nodiscard]] Bytes glb() const;
  /// With the buffer in a data URI, unless `buffer_uri` is given.
  [[nodiscard]] std::string gltf(const std::optional<std::string>& buffer_uri = {}) const;

 private:
  std::unique_ptr<nlohmann::json> root_;
  Bytes buffer_;
};

[[nodiscard]] std::string data_uri(ByteSpan bytes,
                                   const std::string& media_type = "application/octet-stream");

/// Between them, they use all that the glTF reader knows.
[[nodiscard]] std::vector<MadeGltf> made_gltf_models();

}  // namespace wavetex::testing
