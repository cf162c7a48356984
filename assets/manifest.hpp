#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "assets/subject.hpp"

// The JSON file that lists a pack's textures and what they are for. docs/pack.md specifies it.
// Its paths are from its own folder.

namespace wavetex {

struct ManifestTexture {
  std::filesystem::path file;
  /// A Spec's text.
  std::string format;
  Extent size;
  int levels = 1;
  std::size_t gpu_bytes = 0;
  Swizzle swizzle = no_swizzle;
};

struct ManifestMap {
  /// The original's file, or for a picture inside a model, what follows the model's name in the map's.
  std::filesystem::path source{};
  std::string embedded{};
  /// A position among the textures.
  int texture = 0;
  /// What the original was taken for.
  Overrides reading{};
};

/// A model, a folder of maps, or one picture.
struct ManifestAsset {
  std::filesystem::path source{};
  bool is_model = false;
  std::vector<ManifestMap> maps{};
  /// Their `MapUse::image` counts `maps`.
  std::vector<Material> materials{};
};

struct Manifest {
  std::vector<ManifestTexture> textures;
  std::vector<ManifestAsset> assets;
};

inline constexpr const char* manifest_file_name = "manifest.json";

[[nodiscard]] bool is_manifest_file(const std::filesystem::path& path);

[[nodiscard]] std::string manifest_text(const Manifest& manifest);

/// Checks every position, and that no texture lies outside the manifest's folder. There is at least one
/// asset, and each has a map.
[[nodiscard]] Manifest parse_manifest(ByteSpan file);

/// The asset that `options.layer` picks, with its packed textures as the images' `stored`. An original that
/// is gone is a warning, and the texture then stands alone. Every Error names the file.
[[nodiscard]] Subject load_packed_subject(const std::filesystem::path& path, const LoadOptions& options = {});

}  // namespace wavetex
