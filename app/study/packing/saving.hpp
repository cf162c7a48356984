#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "assets/subject.hpp"

namespace wavetex::app {

struct SavedPack {
  std::filesystem::path manifest;
  /// For each image, its file. Images with the same texture share one.
  std::vector<std::filesystem::path> files;
  std::vector<std::string> warnings;
};

/// Writes a texture for each of the subject's images, and the manifest, as `wavetex pack` does. A null
/// texture is left out. It makes the folder, overwrites none of the subject's files, and if it throws leaves
/// nothing. `to_srgb` is that of the overrides that the subject was opened with.
[[nodiscard]] SavedPack save_pack(const Subject& subject,
                                  std::span<const std::shared_ptr<const Texture>> textures,
                                  const std::filesystem::path& folder, bool to_srgb = false);

}  // namespace wavetex::app
