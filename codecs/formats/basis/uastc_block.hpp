#pragma once

#include <cstdint>

#include "codecs/core/blocks.hpp"
#include "codecs/formats/basis/uastc_modes.hpp"

// UASTC's blocks, as the Khronos Data Format Specification has them. Each is a 4x4 ASTC block with its fields
// in a simpler order. An invalid one decodes to magenta.

namespace wavetex::basis {

inline constexpr int uastc_block_bytes = 16;
/// Stands for the reserved mode, and for a pattern that its mode lacks.
inline constexpr int invalid_uastc_mode = uastc_mode_count;

[[nodiscard]] int uastc_mode_of(const std::uint8_t* block);
[[nodiscard]] BlockTexels decode_uastc_block(const std::uint8_t* block);
/// Loses nothing.
void transcode_to_astc(const std::uint8_t* block, std::uint8_t* astc_block);

}  // namespace wavetex::basis
