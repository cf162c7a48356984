#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "wavetex/texture.hpp"

// What a file's name says of its map, by the conventions of ambientCG, Poly Haven, Substance, Unreal, Unity
// and glTF.

namespace wavetex {

enum class MapKind {
  base_colour,
  emissive,
  /// With green pointing up, down, or as the name does not say.
  normal_gl,
  normal_dx,
  normal,
  roughness,
  gloss,
  metalness,
  specular,
  occlusion,
  height,
  opacity,
  /// Several of the kinds of data, a channel each.
  packed,
};

[[nodiscard]] Role role_of(MapKind kind);

struct NamedMap {
  MapKind kind = MapKind::base_colour;
  /// False if the word may be there for another reason, as in "rusty_metal" or "robot_arm".
  bool certain = true;
  /// What follows a colour or a normal in the name, and so is in its alpha: gloss in "albedo_smoothness".
  std::optional<MapKind> in_alpha;
  /// What red, green, blue and alpha of a packed map hold.
  std::array<std::optional<MapKind>, 4> channels{};
};

/// `stem` is a file's name without its folder and extension.
[[nodiscard]] std::optional<NamedMap> map_named(std::string_view stem);

/// The same, but an uncertain name counts only if the texels look like such a map.
[[nodiscard]] std::optional<NamedMap> map_named(std::string_view stem, ImageView image);

/// What the names of one material's maps have in common: "bricks 102" of "Bricks102_1K-JPG_NormalGL".
[[nodiscard]] std::string material_named(std::string_view stem);

}  // namespace wavetex
