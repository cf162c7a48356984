#pragma once

#include <array>
#include <glm/mat3x2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <string>
#include <string_view>

// glTF 2.0's metallic-roughness material (its section 3.9), to which OBJ's and a folder's are converted.

namespace wavetex {

/// What a map can feed.
enum class Input {
  base_colour,
  opacity,
  normal,
  roughness,
  metalness,
  occlusion,
  emissive,
  specular,
  height
};
inline constexpr std::array<std::string_view, 9> input_names{"base colour", "opacity",   "normal",
                                                             "roughness",   "metalness", "occlusion",
                                                             "emissive",    "specular",  "height"};
inline constexpr int input_count = static_cast<int>(input_names.size());

/// What a uv outside 0 to 1 reads.
enum class Addressing { repeat, clamp, mirror };

/// Where one input finds its map. Several inputs may read one image, a channel each.
struct MapUse {
  /// A position among the subject's images, or -1 if the input has no map.
  int image = -1;
  /// For an input that is one number: 0 is red and 3 is alpha.
  int channel = 0;
  /// For one number, 1 minus it, as gloss is of roughness. For a normal, green points down (DirectX).
  bool inverted = false;
  int uv_set = 0;
  /// Applied to (u, v, 1).
  glm::mat3x2 transform{1};
  /// For u and for v.
  std::array<Addressing, 2> addressing{};
  /// Whether the model asks for texels that are not blended when they are magnified.
  bool is_nearest = false;

  explicit operator bool() const { return image >= 0; }
  friend bool operator==(const MapUse&, const MapUse&) = default;
};

enum class AlphaMode { opaque, mask, blend };

/// Colours are linear. Each factor multiplies its map, and stands alone where there is none.
struct Material {
  std::string name;
  /// With the opacity in alpha.
  glm::vec4 base_colour{1};
  float roughness = 1;
  float metalness = 0;
  glm::vec3 emissive{0};
  /// What the non-metal reflects head-on. 4% is an index of refraction of 1.5.
  glm::vec3 specular{0.04F};
  float normal_scale = 1;
  float occlusion_strength = 1;
  AlphaMode alpha_mode = AlphaMode::opaque;
  float cutoff = 0.5F;
  bool double_sided = true;
  bool unlit = false;
  std::array<MapUse, input_count> maps{};

  [[nodiscard]] MapUse& operator[](Input input) { return maps[static_cast<int>(input)]; }
  [[nodiscard]] const MapUse& operator[](Input input) const { return maps[static_cast<int>(input)]; }
};

}  // namespace wavetex
