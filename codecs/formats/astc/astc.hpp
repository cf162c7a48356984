#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/core/blocks.hpp"
#include "codecs/core/format.hpp"

/// ASTC. The 4x4 encoder follows Oom, "Real-Time Adaptive Scalable Texture
/// Compression for the Web" (2016). Decoding, the other block sizes and HDR are libastcenc's.
namespace wavetex::astc {

[[nodiscard]] Format format();
/// Arm's encoder, as the yardstick. Files from other encoders open as this format unless they are 4x4.
[[nodiscard]] Format reference_format();

/// The 2D block sizes, in the order in which OpenGL, Vulkan and PVR number them.
inline constexpr std::array<std::string_view, 14> block_names{"4x4",  "5x4",   "5x5",   "6x5",  "6x6",
                                                              "8x5",  "8x6",   "8x8",   "10x5", "10x6",
                                                              "10x8", "10x10", "12x10", "12x12"};

/// The position in `block_names` of an ASTC spec's blocks, or -1 for another format.
[[nodiscard]] int block_index(const Spec& spec);
[[nodiscard]] Spec spec_of_block(int index);

/// One for each of `block_names`, and then the same for HDR.
[[nodiscard]] std::vector<StandardForm> standard_forms();

/// How many blocks decode to the error colour, and the same in words for a user.
[[nodiscard]] int count_illegal_blocks(const Texture& texture);
[[nodiscard]] std::vector<std::string> block_warnings(const Texture& texture);

/// OpenGL, PVR and Arm's own file have no mark for HDR, so only the blocks tell. Absent unless these images
/// are ASTC that is taken for LDR, and are HDR.
[[nodiscard]] std::optional<Spec> hdr_spec_for(std::span<const Texture> images);

[[nodiscard]] Bytes encode_hdr_level(const HdrImage& image, const LevelRequest& request);
[[nodiscard]] HdrImage decode_hdr_level(const Texture& texture, int level);

// What the real-time encoders, on the CPU and the GPU, have in common.

/// The weights of a line that is shorter than `short_line`, between the two, or longer than `long_line`.
inline constexpr std::array rgb_weight_levels{12, 16, 24};
inline constexpr std::array rgba_weight_levels{6, 12, 16};
inline constexpr float short_line = 24;
inline constexpr float long_line = 110;
/// Above this squared error, a block is tried with two partitions.
inline constexpr float hard_error = 800;
inline constexpr int partition_weight_levels = 5;

[[nodiscard]] ShaderEncoder shader_encoder();

void encode_run(const BlockRun& run, Quality quality, std::uint8_t* out);

}  // namespace wavetex::astc
