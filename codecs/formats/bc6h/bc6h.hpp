#pragma once

#include "codecs/core/format.hpp"

namespace wavetex::bc6h {

/// Red, green and blue half floats in 4x4 blocks of 16 bytes, in row order.
[[nodiscard]] Format format();

}  // namespace wavetex::bc6h
