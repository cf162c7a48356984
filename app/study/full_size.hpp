#pragma once

#include "codecs/core/format.hpp"

// Measuring a texture that lacks the top mips of its original, or that keeps its channels in other places.

namespace wavetex::app {

/// Texel (x, y) of the image as a bilinear filter shows it at a larger size.
[[nodiscard]] Rgba magnified_texel(ImageView image, Extent size, int x, int y);

/// How many mips of an original of this size lie above the texture. Throws Error{unsupported} unless it has
/// the size of one of them.
[[nodiscard]] int dropped_levels(const Texture& texture, Extent original);

/// What a scene shows in place of a level of the original: the texture's level of that size, or its first,
/// magnified. For a texture of the original's size this is `decode`.
[[nodiscard]] Image decode_as_level(const Texture& texture, Extent original, int level = 0);

/// Whether the texture can be measured against the original level by level, in its format's channels.
[[nodiscard]] bool lines_up_with(const Texture& texture, Extent original);

/// For one that cannot: plain texels with each of the original's levels, from `decode_as_level`.
[[nodiscard]] Texture at_full_size(const Texture& texture, Extent original);

/// The channels of its decoding that count in a measure.
[[nodiscard]] Channels measured_channels(const Texture& texture);

}  // namespace wavetex::app
