#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "codecs/core/format.hpp"

// Basis Universal's two formats, which wavetex only decodes. No GPU samples them, so they are transcoded.

namespace wavetex::basis {

/// The colour models of their Khronos data format descriptors.
inline constexpr std::uint8_t etc1s_model = 163;
inline constexpr std::uint8_t uastc_model = 166;

[[nodiscard]] Format etc1s_format();
[[nodiscard]] Format uastc_format();

/// Gives the format its `channels` parameter, and a variant and a form for each layout of that model.
void add_channel_layouts(Format& format, std::uint8_t model);

/// A file's swizzle names the channels that its layout has. This gives the swizzle of those that are stored:
/// a layout of two channels has no blue or alpha, and may keep its green in alpha.
[[nodiscard]] Swizzle stored_swizzle(const Spec& spec, const Swizzle& named);
/// The other way.
[[nodiscard]] Swizzle named_swizzle(const Spec& spec, Swizzle stored);

}  // namespace wavetex::basis
