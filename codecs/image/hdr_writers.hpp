#pragma once

#include <string>
#include <vector>

#include "wavetex/texture.hpp"

// Writing pictures of floats.

namespace wavetex {

/// Half floats without loss, NaN and infinity too. Colour is multiplied by an alpha that is not data.
/// Throws Error{unsupported} in a build without the library.
[[nodiscard]] Bytes write_exr(HdrImage image, bool alpha_is_data = false);

/// Radiance holds no alpha, and only finite values from 0 up. Adds what that changes to `warnings`.
[[nodiscard]] Bytes write_radiance(const HdrImage& image, std::vector<std::string>& warnings);

}  // namespace wavetex
