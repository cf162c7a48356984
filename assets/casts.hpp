#pragma once

#include <cstddef>
#include <filesystem>
#include <span>

#include "assets/subject.hpp"
#include "codecs/containers/shape.hpp"

// The subject that each kind of scene makes of the user's files.

namespace wavetex {

inline constexpr int corridor_stretches = 64;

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
/// `default_textures[embedded]`.
[[nodiscard]] Subject load_cast(Cast cast, std::span<const std::filesystem::path> files,
                                const LoadOptions& options, const Overrides& overrides,
                                std::size_t embedded = 0);

}  // namespace wavetex
