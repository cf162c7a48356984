#pragma once

#include <string>

#include "app/exporting/language.hpp"

namespace wavetex::app {

/// A whole fragment shader in GLSL 4.50, as ESSL or HLSL: through glslang and SPIRV-Cross.
[[nodiscard]] std::string translate_fragment_shader(const std::string& glsl, ShaderLanguage language);

}  // namespace wavetex::app
