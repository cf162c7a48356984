#pragma once

#include "renderer/gl/objects.hpp"

// Half floats to the GPU and back.

namespace wavetex {

/// One level of RGBA16F.
[[nodiscard]] gl::Texture hdr_texture(const HdrImage& image);
/// A level of a 2D texture, decoded by the driver.
[[nodiscard]] HdrImage read_hdr(const gl::Texture& texture, int level = 0);

}  // namespace wavetex
