#pragma once

#include <array>

#include "codecs/core/format.hpp"

namespace wavetex {

/// The weights of red, green, blue and alpha in one plane.
using ChannelMix = std::array<float, 4>;

[[nodiscard]] constexpr float mixed(Rgba texel, const ChannelMix& mix) {
  return mix[0] * texel.r + mix[1] * texel.g + mix[2] * texel.b + mix[3] * texel.a;
}

/// One plane of the image, grown to `period` on the right and at the bottom. The margins fade from
/// what follows the last texel to what precedes the first, so the plane repeats without an edge.
[[nodiscard]] Plane plane_with_margins(ImageView image, const ChannelMix& mix, Extent period, Wrap wrap);

}  // namespace wavetex
