#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "assets/asset.hpp"
#include "assets/models/gltf/resources.hpp"

namespace wavetex::gltf {

/// What a primitive needs to know of its material.
struct UsedMaterial {
  /// Among the asset's materials.
  int index = 0;
  /// The n of the TEXCOORD_n that is each of our two sets, or -1 if no map reads that set.
  std::array<int, 2> uv_sets{-1, -1};
  bool has_normal_map = false;
};

/// Adds materials and their maps to an asset, as the scene comes to use them.
class MaterialReader {
 public:
  MaterialReader(const Document& document, Resources& resources, Asset& asset, Remarks& remarks);

  /// -1 is glTF's default material.
  [[nodiscard]] UsedMaterial use(int material);

  /// Once all are used: names the images that none of them reads.
  void name_unused_images();

 private:
  /// A material's reference to a texture.
  struct Reference {
    int texture = -1;
    int uv_set = 0;
    /// KHR_texture_transform.
    Properties transform;
  };
  template <class TextureInfo>
  static Reference reference(const TextureInfo& info) {
    return {info.index, info.texCoord, Properties(info.extensions, "KHR_texture_transform")};
  }
  static Reference reference(const Properties& info);

  [[nodiscard]] Material convert(const tinygltf::Material& source);
  void read_metallic_roughness(const tinygltf::Material& source, Material& material);
  void read_specular_glossiness(const Properties& source, Material& material);
  [[nodiscard]] MapUse map(const Reference& reference, Role role, int channel = 0);
  [[nodiscard]] int place_uv_set(int set);
  [[nodiscard]] int map_of_texture(const tinygltf::Texture& texture, Role role);
  [[nodiscard]] int map_of_image(int image, Role role);

  const Document& document_;
  Resources& resources_;
  Asset& asset_;
  Remarks& remarks_;
  std::map<int, UsedMaterial> used_;
  /// Of the material being read.
  std::array<int, 2> uv_sets_{};
  /// Each image that was asked for. Absent if it could not be had.
  std::map<int, std::optional<MapFile>> images_;
  /// The first image with each path, view or data URI.
  std::map<std::string, int> image_at_;
  /// By image, and whether it is read as normals, which are renormalised and so can serve as nothing else.
  std::map<std::pair<int, bool>, int> maps_;
};

}  // namespace wavetex::gltf
