#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "renderer/textures/upload.hpp"

// The files that `export` writes. docs/engine.md specifies them.

namespace wavetex::app {

using Json = nlohmann::ordered_json;

/// Where one texture's files go, and what its GLSL's names start with.
struct ExportFolder {
  std::filesystem::path path;
  std::string stem;
  std::string identifier;

  /// Writes `<stem><ending>`, and gives that name.
  [[nodiscard]] std::string write(std::string_view ending, ByteSpan bytes) const;
};

/// The keys that name a format in OpenGL and in Vulkan.
[[nodiscard]] Json format_keys(const GpuFormat& format, bool srgb);

/// Writes the shaders that decode the texture on load or into a tile cache, and gives the keys that describe
/// them.
[[nodiscard]] Json export_decoders(const PreparedTexture& texture, const ExportFolder& folder);

}  // namespace wavetex::app
