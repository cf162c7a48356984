#pragma once

#include "codecs/core/format.hpp"

namespace wavetex::rgba16f {

/// Uncompressed texels of four little-endian half floats, red first.
[[nodiscard]] Format format();

}  // namespace wavetex::rgba16f
