#pragma once

#include "codecs/image/content.hpp"

namespace wavetex {

/// Shrinks by averaging the area under each new texel, so nothing shifts at any ratio. Colour is
/// averaged in linear light and weighted by alpha, and normals are renormalised.
[[nodiscard]] Image shrink(ImageView image, Extent size, Content content);

[[nodiscard]] Image next_mip(ImageView image, Content content);

}  // namespace wavetex
