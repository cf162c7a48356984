#pragma once

#include "wavetex/image.hpp"

// The small pictures on which a shader encoder is tried before it is trusted.

namespace wavetex {

/// Has blocks of every kind: solid, grey, smooth, sharp and translucent.
[[nodiscard]] Image known_picture();
/// A picture under a light that grows by 12 stops from left to right.
[[nodiscard]] HdrImage lit_unevenly(ImageView picture);

}  // namespace wavetex
