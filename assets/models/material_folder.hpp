#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "assets/asset.hpp"

// Materials made of loose maps, which are told apart by their marks, names and content.

namespace wavetex {

/// What `Overrides::map_kinds` takes.
[[nodiscard]] std::span<const std::string_view> map_kind_words();

/// The materials that a folder's own pictures make, or nothing if they are unrelated. Maps whose names differ
/// only in their kind belong together. A map that feeds no input is kept, with a warning.
[[nodiscard]] std::optional<Asset> read_material_folder(const std::filesystem::path& folder,
                                                        const Overrides& overrides = {});

/// The same of only these pictures and textures in the folder.
[[nodiscard]] std::optional<Asset> read_materials_among(std::span<const std::filesystem::path> files,
                                                        const std::filesystem::path& folder,
                                                        const Overrides& overrides);

/// What the materials take from an image, for people: "base colour", or "occlusion, roughness, metalness".
/// Empty if none reads it.
[[nodiscard]] std::string uses_of(int image, std::span<const Material> materials);

}  // namespace wavetex
