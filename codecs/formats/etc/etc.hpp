#pragma once

#include <string_view>
#include <vector>

#include "codecs/core/format.hpp"

// Ericsson Texture Compression, which wavetex only decodes.

namespace wavetex::etc {

[[nodiscard]] Format etc1_format();
[[nodiscard]] Format etc2_format();
[[nodiscard]] Format etc2_punch_through_format();
[[nodiscard]] Format etc2_rgba_format();
[[nodiscard]] Format eac_r11_format();
[[nodiscard]] Format eac_rg11_format();

/// The unsigned form comes first.
[[nodiscard]] std::vector<StandardForm> standard_forms(std::string_view name);

}  // namespace wavetex::etc
