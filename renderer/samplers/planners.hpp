#pragma once

#include "renderer/samplers/plan.hpp"

// One planner for each way of sampling, and what they share.

namespace wavetex {

/// The constants that shaders/samplers/common.glsl needs, and that file.
[[nodiscard]] std::string sampler_preamble(Extent size, std::size_t levels, const SamplerOptions& options);

/// A texture for the driver to filter, decoded first if the driver lacks the format.
[[nodiscard]] Resource driver_texture(std::string name, Texture texture, const SamplerOptions& options,
                                      gl::Capabilities capabilities);

/// The GLSL that samples such a texture, named `texture`.
[[nodiscard]] std::string driver_glsl(bool trilinear, bool grey);

/// A buffer, padded to whole elements.
[[nodiscard]] Resource data_buffer(std::string name, GLenum format, Bytes bytes);

/// The levels that the options put on the GPU, for a format whose levels stand alone.
[[nodiscard]] Texture resident_levels(const Texture& texture, const SamplerOptions& options);

// These are given the levels that go to the GPU, except that `wavelet`, whose levels depend on one
// another, is given all.

[[nodiscard]] SamplerPlan plan_driver(Texture texture, const SamplerOptions& options,
                                      gl::Capabilities capabilities);
[[nodiscard]] SamplerPlan plan_adaptive(const Texture& texture, const SamplerOptions& options);
[[nodiscard]] SamplerPlan plan_pvrtc(const Texture& texture, const SamplerOptions& options);
[[nodiscard]] SamplerPlan plan_lossless(const Texture& texture, const SamplerOptions& options);
[[nodiscard]] SamplerPlan plan_wavelet(const Texture& texture, const SamplerOptions& options,
                                       gl::Capabilities capabilities);

/// 16 bytes as a `uvec4` literal.
[[nodiscard]] std::string glsl_word(ByteSpan bytes);
/// Defines the array `TEX_descriptor`, for a texture of one level, whose shader then need not fetch it.
[[nodiscard]] std::string glsl_descriptor(ByteSpan bytes);

}  // namespace wavetex
