#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>

#include "assets/subject.hpp"
#include "codecs/containers/shape.hpp"

// The subject that each kind of scene makes of the user's files.

namespace wavetex {

inline constexpr int corridor_stretches = 64;
/// The number of the embedded material, which follows those of `assets::default_textures`.
inline constexpr std::size_t embedded_material = 3;
inline constexpr std::string_view embedded_material_name = "mosaic";

/// What a scene draws.
enum class Cast {
  picture,
  model,
  /// All faces of a cube map.
  cube,
  /// A picture or a material for each of the corridor's stretches.
  pictures,
};

/// Opens the first of `files`, or for `Cast::pictures` all of them and those in their folders, with the
/// materials of their subfolders. With none, it gives embedded assets: for a picture,
/// `default_textures[embedded]` or the material.
[[nodiscard]] Subject load_cast(Cast cast, std::span<const std::filesystem::path> files,
                                const LoadOptions& options, const Overrides& overrides,
                                std::size_t embedded = 0);

}  // namespace wavetex
