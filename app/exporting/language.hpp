#pragma once

#include <array>
#include <string>
#include <string_view>

#include "wavetex/sampler.hpp"

// A sampler in another shader language. Each is translated from the one GLSL source, through SPIR-V.

namespace wavetex::app {

/// GLSL 4.50; GLSL ES 3.00, for WebGL 2 and phones; and HLSL for Shader Model 5.
enum class ShaderLanguage { glsl, essl, hlsl };
inline constexpr std::array<std::string_view, 3> language_names{"glsl", "essl", "hlsl"};

/// The texture's plan with each buffer as a plain 2D texture of integers, row after row, which every engine
/// can bind. For ESSL, whose GPUs may have no BCn, a format that a shader decodes uses no blocks either.
[[nodiscard]] SamplerPlan portable_plan(const Texture& texture, PlanOptions options, ShaderLanguage language);

/// Whether the resource is such a texture.
[[nodiscard]] bool holds_integers(const SamplerResource& resource);

/// Defines `<prefix>sample(uv, ddx, ddy)` in ESSL or HLSL, with its uniforms and no entry point. The plan
/// must have no buffers. Throws Error{unsupported} if wavetex was built without the translators.
[[nodiscard]] std::string translated_source(const SamplerPlan& plan, std::string_view prefix,
                                            ShaderLanguage language);

}  // namespace wavetex::app
