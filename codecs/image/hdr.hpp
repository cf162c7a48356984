#pragma once

#include <array>
#include <cstdint>

#include "wavetex/texture.hpp"

// Images of half floats, and the way between them and those of 8 bits.

namespace wavetex {

using HdrTexel = std::array<Half, 4>;

inline constexpr float largest_half = 65504;
inline constexpr Half half_one{0x3C00};

/// Opaque black. Throws as the constructor of `Image` does.
[[nodiscard]] HdrImage blank_hdr_image(Extent size);

/// What an 8-bit display shows: values are cut to 0 to 1, with NaN as 0, and colour is encoded in `space`.
[[nodiscard]] Image clipped(const HdrImage& image, ColourSpace space = ColourSpace::srgb);
/// The linear values of an image whose colour is encoded in `space`.
[[nodiscard]] HdrImage linear_halves(ImageView image, ColourSpace space);

/// The same two at 16 bits.
[[nodiscard]] DeepImage clipped_deep(const HdrImage& image, ColourSpace space);
[[nodiscard]] HdrImage linear_halves(const DeepImage& image, ColourSpace space);

/// Undoes `make_plain`'s division of colour by alpha, which leaves the colour of a clear texel as it is.
void premultiply(HdrImage& image);

/// The space in which `decode` gives an HDR texture: sRGB for light, and linear for normals and data.
[[nodiscard]] constexpr ColourSpace clipped_space(const Description& description) {
  return description.role.value_or(Role::colour) == Role::colour ? ColourSpace::srgb : ColourSpace::linear;
}

/// The RMS, over red, green and blue, of log2(a + 1/1024) - log2(b + 1/1024), in stops. Values are clamped to
/// 0 to 65504 first, with NaN as 0. The images have one size.
[[nodiscard]] double log_error(const HdrImage& a, const HdrImage& b);

}  // namespace wavetex
