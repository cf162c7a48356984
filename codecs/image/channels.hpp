#pragma once

#include "wavetex/texture.hpp"

// From the channels as they are stored to red, green, blue and straight alpha. The shaders take the same
// steps in shaders/samplers/described.glsl.

namespace wavetex {

/// Whether the stored channels are those already.
[[nodiscard]] bool is_stored_plainly(const Description& description);

/// Applies the swizzle, then divides colour by a premultiplied alpha.
void make_plain(Image& image, const Description& description);
void make_plain(DeepImage& image, const Description& description);
void make_plain(HdrImage& image, const Description& description);

/// Whether blue is 0 everywhere, as in a normal map that stores X and Y alone.
[[nodiscard]] bool lacks_blue(ImageView image);
/// With this, `make_plain` gives such a map its Z.
inline constexpr Description two_channel_normals{.swizzle = {'r', 'g', 'z', 'a'}};

}  // namespace wavetex
