#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "wavetex/texture.hpp"

// The readers of pictures that hold floats. NaN, infinity and negative values are kept.

namespace wavetex {

struct HdrPicture {
  /// Level 0, upright, and the mips if the file has its own.
  std::vector<HdrImage> levels;
  /// Whether the colour in `levels` has been multiplied by alpha.
  bool premultiplied = false;
  /// Of what could not be kept.
  std::vector<std::string> warnings{};
};

/// Recognises the file by its content. Gives nothing if it is not a picture of floats.
[[nodiscard]] std::optional<HdrPicture> read_hdr_picture(ByteSpan file);

[[nodiscard]] HdrPicture read_radiance(ByteSpan file);
[[nodiscard]] HdrPicture read_pfm(ByteSpan file);
/// Throws Error{unsupported} in a build without the library.
[[nodiscard]] HdrPicture read_exr(ByteSpan file);
/// Gives nothing for a TIFF file of integers.
[[nodiscard]] std::optional<HdrPicture> read_float_tiff(ByteSpan file);

/// Linear red, green and blue with sRGB's primaries.
[[nodiscard]] std::array<double, 3> rgb_from_xyz(const std::array<double, 3>& xyz);

}  // namespace wavetex
