#include "app/commands/lighting_arguments.hpp"

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <memory>
#include <optional>

#include "app/output/messages.hpp"
#include "assets/map_choice.hpp"
#include "assets/models/material_folder.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {

glm::vec2 parse_light(const std::string& text) {
  const auto parts = split(text, ',');
  const auto angle = [&](std::size_t i) {
    const std::optional<double> degrees = parts.size() == 2 ? parse_number(trim(parts[i])) : std::nullopt;
    if (!degrees || std::abs(*degrees) > 360)
      fail(ErrorKind::usage, "--light must be YAW,PITCH in degrees from -360 to 360, not '{}'", text);
    return glm::radians(*degrees);
  };
  return {angle(0), angle(1)};
}

float parse_exposure(const std::string& text) {
  constexpr double most_stops = 24;
  const std::optional<double> stops = parse_number(text);
  if (!stops || std::abs(*stops) > most_stops)
    fail(ErrorKind::usage, "--exposure must be a number of stops from -{0} to {0}, not '{1}'", most_stops,
         text);
  return static_cast<float>(*stops);
}

void parse_map_kind(const std::string& text, Overrides& overrides) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos || equals == 0 ||
      std::ranges::count(map_kind_words(), text.substr(equals + 1)) == 0) {
    fail(ErrorKind::usage, "--map-kind must be FILE=KIND, not '{}'; the kinds are {}", text,
         join(map_kind_words(), ", "));
  }
  overrides.map_kinds[to_utf8(from_utf8(text.substr(0, equals)).filename())] = text.substr(equals + 1);
}

Camera camera_for(const Arguments& arguments, const Subject& subject) {
  Camera camera = arguments.camera;
  camera.time = arguments.time;
  camera.image_alone = !arguments.map.empty();
  if (camera.image_alone) camera.image = find_map(subject, arguments.map);
  return camera;
}

void add_environment(std::span<Subject> subjects, const Arguments& arguments) {
  if (arguments.environment.empty()) return;
  const auto panorama = std::make_shared<const HdrImage>(load_hdr_image(arguments.environment));
  if (const auto [width, height] = panorama->size; std::abs(width - 2 * height) > 1) {
    print_warning(fmt::format("{}: a panorama is twice as wide as it is high, so these {}x{} are stretched",
                              to_utf8(arguments.environment), width, height));
  }
  for (Subject& subject : subjects) subject.environment = panorama;
}

void warn_of_idle_lighting(const Arguments& arguments, const Subject& subject, std::string_view scene) {
  const Camera& camera = arguments.camera;
  if (!is_lit(scene, subject) && (!arguments.environment.empty() || camera.light != Camera{}.light))
    print_warning(fmt::format("{}: --light and --environment change nothing, since {} shows it unlit",
                              subject.name, scene));
  if (camera.solid != Camera{}.solid && !(scene == "model" && is_loose_material(subject)))
    print_warning(subject.name +
                  ": --solid changes nothing; it is for a material's folder in the scene model");
}

void warn_of_idle_map_kinds(const Arguments& arguments, std::span<const Subject> subjects) {
  for (const auto& choice : arguments.overrides.map_kinds) {
    const auto holds_it = [&](const Subject& subject) {
      return !subject.model && std::ranges::any_of(subject.files, [&](const std::filesystem::path& file) {
        return to_utf8(file.filename()) == choice.first;
      });
    };
    if (std::ranges::none_of(subjects, holds_it))
      print_warning(choice.first +
                    ": --map-kind changes nothing, since no material's folder holds this file");
  }
}

}  // namespace wavetex::app
