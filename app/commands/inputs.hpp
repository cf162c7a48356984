#pragma once

#include "app/commands/commands.hpp"

// What the commands do alike with their arguments.

namespace wavetex::app {

/// Opens a file and prints its warnings.
[[nodiscard]] Subject open_subject(const std::filesystem::path& path, const Arguments& arguments);
/// Every input, or the embedded assets that suit the scene.
[[nodiscard]] std::vector<Subject> open_subjects(const Arguments& arguments);
/// The scene that was asked for; otherwise `model` for a model, and `fallback` for a picture.
[[nodiscard]] std::string scene_for(const Arguments& arguments, const Subject& subject,
                                    std::string_view fallback);

/// Encodes the subject's images, or takes them as they are stored if no format is given, and uploads them.
[[nodiscard]] Samplers upload_subject(gl::Device& device, const Subject& subject,
                                      const std::optional<Spec>& spec, const Arguments& arguments,
                                      Filtering fallback);

/// Throws Error{usage} if `output` is one of the inputs.
void refuse_overwriting_input(const std::filesystem::path& output, const Arguments& arguments);
/// Throws Error{usage} if `output` has another extension than .png.
void require_png(const std::filesystem::path& output);

}  // namespace wavetex::app
