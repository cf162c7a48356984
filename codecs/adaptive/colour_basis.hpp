#pragma once

#include "codecs/image/margins.hpp"

namespace wavetex::adaptive {

/// Orthonormal colour axes, the busiest first: the principal axes of the differences between
/// neighbouring texels. A grey image has only one.
[[nodiscard]] std::vector<ChannelMix> colour_basis(ImageView image);

}  // namespace wavetex::adaptive
