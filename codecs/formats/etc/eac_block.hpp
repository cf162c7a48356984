#pragma once

#include <array>
#include <cstdint>

// EAC's blocks of one channel, as the Khronos Data Format Specification has them: ETC2's alpha at 8 bits, and
// R11 and RG11 at 11.

namespace wavetex::etc {

inline constexpr int eac_table_count = 16;
inline constexpr int eac_most_multiplier = 15;
inline constexpr int eac_index_count = 8;

/// The eight values that a block's texels choose from.
struct EacPalette {
  int base = 0;
  int multiplier = 1;
  int table = 0;

  [[nodiscard]] int modifier(int index) const;
  [[nodiscard]] std::uint8_t alpha(int index) const;
};

/// These give texels in row order.
[[nodiscard]] std::array<std::uint8_t, 16> decode_alpha_block(const std::uint8_t* block);
/// Widened to 16 bits. Of a signed block, -1 becomes 0 and +1 full scale.
[[nodiscard]] std::array<std::uint16_t, 16> decode_11_bit_block(const std::uint8_t* block, bool is_signed);

void pack_eac_block(const EacPalette& palette, const std::array<std::uint8_t, 16>& indices,
                    std::uint8_t* block);

}  // namespace wavetex::etc
