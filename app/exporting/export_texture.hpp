#pragma once

#include <filesystem>

#include "app/exporting/language.hpp"
#include "renderer/textures/sampler.hpp"

namespace wavetex::app {

/// Writes a texture's sampler, its data and their description to the folder `output`, under the stem of
/// `file_name`, and gives the description's path. docs/engine.md specifies them. Throws Error{unsupported} if
/// the GPU samples the format itself, before anything is written.
std::filesystem::path export_texture(const Texture& texture, const SamplerOptions& options,
                                     ShaderLanguage language, const std::filesystem::path& file_name,
                                     const std::filesystem::path& output);

}  // namespace wavetex::app
