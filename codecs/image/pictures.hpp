#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "wavetex/texture.hpp"

// Picture files, as opposed to texture containers.

namespace wavetex {

/// Recognises the file by its content. Throws Error{unsupported} if it is no picture that we read.
[[nodiscard]] Image read_picture(ByteSpan file);

/// All that a picture file says of its texels.
struct PictureFile {
  Image image;
  /// If it has more than 8 bits.
  std::optional<DeepImage> deep;
  /// Whether it is marked as linear. A mark of sRGB says nothing, since many tools put one on every file.
  bool is_linear = false;
  /// Of what could not be kept.
  std::vector<std::string> warnings;
  /// Level 0 and any own mips, if it holds floats. `image` is then level 0, clipped and encoded as sRGB.
  std::vector<HdrImage> hdr_levels{};
  /// Whether the file has their colour multiplied by alpha, which has been undone.
  bool was_premultiplied = false;
};

[[nodiscard]] PictureFile read_whole_picture(ByteSpan file);
/// One level of `rgba8`, or of `rgba16` if the picture has more than 8 bits. One of floats gives its levels
/// as `rgba16f`. Adds to `warnings`.
[[nodiscard]] Texture read_picture_as_texture(ByteSpan file, std::vector<std::string>& warnings);

/// The cyan, magenta, yellow and black of a CMYK picture, upright, in the four channels.
[[nodiscard]] std::optional<DeepImage> read_inks(ByteSpan file);

[[nodiscard]] Bytes write_png(ImageView image);
/// With 16 bits a channel.
[[nodiscard]] Bytes write_png(const DeepImage& image);
/// `quality` runs from 1 to 100. Alpha is dropped.
[[nodiscard]] Bytes write_jpeg(ImageView image, int quality);

[[nodiscard]] bool has_picture_extension(const std::filesystem::path& path);
/// The files of a folder that are named as pictures, in natural order. Throws Error{io} if there are none.
[[nodiscard]] std::vector<std::filesystem::path> list_pictures(const std::filesystem::path& folder);

}  // namespace wavetex
