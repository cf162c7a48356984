#pragma once

#include <span>
#include <string>

#include "app/commands/commands.hpp"

// The flags that say how a material is lit and shown.

namespace wavetex::app {

/// From "YAW,PITCH" in degrees to `Camera::light`. These throw Error{usage}.
[[nodiscard]] glm::vec2 parse_light(const std::string& text);
[[nodiscard]] float parse_exposure(const std::string& text);
/// Adds "FILE=KIND".
void parse_map_kind(const std::string& text, Overrides& overrides);

/// The camera that the flags ask for. Throws Error{usage} if the subject lacks the map of --map.
[[nodiscard]] Camera camera_for(const Arguments& arguments, const Subject& subject);
/// Gives them the panorama of --environment, if there is one.
void add_environment(std::span<Subject> subjects, const Arguments& arguments);
/// Prints a warning for each of these flags that changes nothing in this scene.
void warn_of_idle_lighting(const Arguments& arguments, const Subject& subject, std::string_view scene);
/// The same for each --map-kind whose file is in none of the subjects.
void warn_of_idle_map_kinds(const Arguments& arguments, std::span<const Subject> subjects);

}  // namespace wavetex::app
