#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/core/format.hpp"

// What the formats' planners share.

namespace wavetex {

inline constexpr std::array<std::string_view, 4> filtering_names{"nearest", "bilinear", "trilinear",
                                                                 "anisotropic"};
inline constexpr std::array<std::string_view, 2> wrap_names{"repeat", "clamp"};
inline constexpr std::array<std::string_view, 4> reconstruction_names{"immediate", "recursive", "indirect",
                                                                      "naive"};

[[nodiscard]] constexpr bool uses_mips(Filtering filtering) { return filtering >= Filtering::trilinear; }

/// A `uvec4`.
using Word = std::array<std::uint32_t, 4>;

/// The start of every plan that decodes in the shader: shaders/samplers/common.glsl and its constants.
[[nodiscard]] SamplerPlan shader_plan(Extent size, std::size_t levels, const PlanOptions& options);

/// Defines `TEX_<name>`. Each value makes another program, so this is for what changes the code's shape, and
/// for the constants that C++ and GLSL share.
[[nodiscard]] std::string glsl_define(std::string_view name, int value);

/// Appends whole words to the plan's constants, and gives the index of the first.
int add_constant_bytes(SamplerPlan& plan, ByteSpan bytes);
template <class Record>
int add_constants(SamplerPlan& plan, const Record& record) {
  return add_constant_bytes(plan, bytes_of(std::span(&record, 1)));
}

/// A buffer whose elements are 1, 2 or 4 words of 32 bits, padded to a whole element.
[[nodiscard]] SamplerResource data_buffer(std::string name, int element_words, Bytes bytes);
/// A texture of one or two 8-bit channels.
[[nodiscard]] GpuFormat byte_format(int channels);

/// A texture for the texture unit to filter, decoded first if the GPU lacks the format. It takes its sRGB
/// form if the options ask for linear light, and it has one.
[[nodiscard]] SamplerResource hardware_texture(std::string name, Texture texture, const PlanOptions& options);
/// The GLSL that samples such a texture, named `texture`.
[[nodiscard]] std::string hardware_glsl(bool has_mips, Channels channels);
/// Both together.
[[nodiscard]] SamplerPlan plan_hardware(Texture texture, const PlanOptions& options);

/// Renames `glsl`'s sampling function to `TEX_sample_<step>`, and appends `wrapper`, which defines a new one.
[[nodiscard]] std::string followed_by(std::string glsl, std::string_view step, const std::string& wrapper);
/// Has a plan's `glsl` undo the description's swizzle and premultiplied alpha, as `decode` does.
[[nodiscard]] std::string described(std::string glsl, const Description& description, bool hdr = false);

/// The levels that the options put on the GPU, for a format whose levels stand alone.
[[nodiscard]] Texture resident_levels(const Texture& texture, const PlanOptions& options);

/// How many texels a format that decodes them one at a time takes for one sample of one level.
[[nodiscard]] inline int taps(const PlanOptions& options) {
  return options.filtering == Filtering::nearest ? 1 : 4;
}

}  // namespace wavetex
