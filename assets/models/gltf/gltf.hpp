#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>

#include "assets/asset.hpp"
#include "assets/models/model.hpp"
#include "assets/models/names.hpp"

/// glTF 2.0, as JSON or GLB, through tinygltf.
namespace wavetex::gltf {

struct Options {
  /// Finds a buffer's or an image's file, from the model's folder. No other file is ever opened.
  std::function<std::optional<std::filesystem::path>(std::string_view, const std::filesystem::path&)> find =
      find_file;
  /// Of the whole scene, with each instance counted.
  std::size_t triangle_limit = max_triangles;
};

/// The default scene. `path` is where its buffers and images are looked for. An image that is missing gives a
/// warning, and so does all that the model uses and we ignore.
[[nodiscard]] Asset read_model(ByteSpan file, const std::filesystem::path& path, const Options& options = {});

}  // namespace wavetex::gltf
