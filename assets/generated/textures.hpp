#pragma once

#include <array>
#include <string_view>

#include "wavetex/image.hpp"

/// The project's own pictures, computed on first use. The textures here all tile.
namespace wavetex::assets {

inline constexpr Extent default_size{512, 512};

[[nodiscard]] Image masonry(Extent size = default_size, int seed = 0);
/// The same wall with no light painted in, for a material.
[[nodiscard]] Image masonry_colour(Extent size = default_size);
/// Its occlusion in red and its roughness in green. Some of its stones are glazed.
[[nodiscard]] Image masonry_surface(Extent size = default_size);
/// In tangent space, with green pointing up the picture.
[[nodiscard]] Image masonry_normals(Extent size = default_size);
[[nodiscard]] Image masonry_specular(Extent size = default_size);
/// Smooth veins of colour.
[[nodiscard]] Image marble(Extent size = default_size, int seed = 0);
/// The roughness of a polished surface with dull patches.
[[nodiscard]] Image polish(Extent size = default_size);
/// Text and saturated edges.
[[nodiscard]] Image signs(Extent size = default_size, int seed = 0);
/// A lattice with holes in its alpha.
[[nodiscard]] Image lattice(Extent size = default_size);

struct DefaultTexture {
  std::string_view name;
  Image (*make)(Extent size, int seed);
};

inline constexpr std::array<DefaultTexture, 3> default_textures{
    {{"masonry", masonry}, {"marble", marble}, {"signs", signs}}};

}  // namespace wavetex::assets
