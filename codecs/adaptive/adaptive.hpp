#pragma once

#include "codecs/adaptive/layout.hpp"

/// A variable-rate wavelet texture. Its basis is bior(2,2) without the update step, so every basis
/// function is a bilinear hat and a filtered sample needs three details of each grid. Blocks of
/// details are trellis-coded at widths of their own.
namespace wavetex::adaptive {

/// The side of the regions whose error the `threshold` control bounds.
inline constexpr int region_side = 16;

[[nodiscard]] Format format();

[[nodiscard]] Bytes encode_level(ImageView image, const LevelRequest& request);
[[nodiscard]] Image decode_layout(const Layout& layout);

}  // namespace wavetex::adaptive
