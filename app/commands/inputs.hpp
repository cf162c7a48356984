#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/commands/commands.hpp"

// What the commands do alike with their arguments.

namespace wavetex::app {

/// Opens a file and prints its warnings.
[[nodiscard]] Subject open_subject(const std::filesystem::path& path, const Arguments& arguments);
/// Throws Error{unsupported} if a format that was given cannot hold what --alpha says.
void require_asked_alpha(const Arguments& arguments);
/// The formats that were given, or else all that suit the picture, --alpha and --formats.
[[nodiscard]] std::vector<Spec> specs_to_try(const SourceImage& source, const Arguments& arguments);
/// Every input, or the embedded assets that suit the scene.
[[nodiscard]] std::vector<Subject> open_subjects(const Arguments& arguments);
/// The scene that was asked for; otherwise `model` for a model or a material, and `fallback` for a picture.
[[nodiscard]] std::string scene_for(const Arguments& arguments, const Subject& subject,
                                    std::string_view fallback);

/// Encodes the subject's images, or takes them as they are stored if no format is given, and uploads them.
[[nodiscard]] Samplers upload_subject(gl::Device& device, const Subject& subject,
                                      const std::optional<Spec>& spec, const Arguments& arguments,
                                      Filtering fallback);

/// Throws Error{usage} if `output` is one of the inputs, a picture in a folder among them, or the source.
void refuse_overwriting_input(const std::filesystem::path& output, const Arguments& arguments);
/// The same for the textures of a model, which are known only once it is open.
void refuse_overwriting_texture(const std::filesystem::path& output, const Subject& subject);
/// Throws Error{usage} if `output` has another extension than .png.
void require_png(const std::filesystem::path& output);

}  // namespace wavetex::app
