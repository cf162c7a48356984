#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "wavetex/texture.hpp"

// Files are recognised by content and written by extension. Every Error from here names the file.
// A file is written under another name and then renamed, so a failure leaves the old one whole.

namespace wavetex {

struct LoadOptions {
  /// Which face of a cube map, in the order +X, -X, +Y, -Y, +Z, -Z.
  int face = 0;
  /// Which layer of an array, or slice of a volume.
  int layer = 0;
};

struct SaveOptions {
  /// Supercompresses a KTX 2 file. Other containers refuse it.
  bool zstd = false;
  /// Told what the container has no mark for, and when the file is valid but a common loader will refuse it.
  /// The message does not name the file.
  std::function<void(const std::string& message)> on_warning = nullptr;
};

/// A whole cube map, array, array of cube maps or volume.
struct TextureSet {
  /// 1, or 6 for a cube map.
  int faces = 1;
  int layers = 1;
  /// Whether the layers are the slices of a volume.
  bool is_volume = false;
  /// Layer by layer, each with its faces. All have one spec, size, number of levels and description.
  std::vector<Texture> images;
  /// What the reader changed or left out. They do not name the file, and writers ignore them.
  std::vector<std::string> warnings{};
};

/// Reads a picture, upright, or level 0 of a texture file.
[[nodiscard]] Image load_image(const std::filesystem::path& path, const LoadOptions& options = {});

/// The same as linear half floats, which keeps the range of an HDR file.
[[nodiscard]] HdrImage load_hdr_image(const std::filesystem::path& path, const LoadOptions& options = {});

/// Writes 8-bit RGBA PNG.
void save_png(const std::filesystem::path& path, ImageView image);

/// Reads and checks a texture file. A picture gives one level of `rgba8`.
[[nodiscard]] Texture load_texture(const std::filesystem::path& path, const LoadOptions& options = {});

/// Throws Error{unsupported} if the container cannot hold the texture's format.
void save_texture(const std::filesystem::path& path, const Texture& texture, const SaveOptions& options = {});

/// Every face and layer of a file. Throws Error{too_large} if together they are over the limits.
[[nodiscard]] TextureSet load_textures(const std::filesystem::path& path);

/// Throws Error{unsupported} if the container cannot hold the set's format or shape.
void save_textures(const std::filesystem::path& path, const TextureSet& set, const SaveOptions& options = {});

}  // namespace wavetex
