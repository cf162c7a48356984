#pragma once

#include <array>
#include <cstdint>

#include "codecs/core/blocks.hpp"

// The colour blocks of ETC1 and ETC2, as the Khronos Data Format Specification has them.

namespace wavetex::etc {

/// ETC1 has the first two. ETC2 marks the others by a differential colour that overflows.
enum class Mode : std::uint8_t { individual, differential, t, h, planar };

/// With punch-through alpha, the bit that would choose `individual` says whether the block is opaque.
enum class ColourKind { opaque, punch_through };

/// By table codeword: the small and the large step from a base colour, each of which is taken both ways.
inline constexpr std::array<std::array<int, 2>, 8> intensity_steps{
    {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}}};

[[nodiscard]] Mode mode_of(const std::uint8_t* block, ColourKind kind);
[[nodiscard]] BlockTexels decode_colour_block(const std::uint8_t* block, ColourKind kind);

}  // namespace wavetex::etc
