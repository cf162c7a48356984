#pragma once

#include <filesystem>
#include <glm/vec2.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "app/viewer/workspace.hpp"

// What the keys, menus and buttons do to the light and to a material's maps. Where one cannot act, it leaves
// a notice that says why.

namespace wavetex::app {

/// In stops, either way.
inline constexpr float widest_exposure = 24;

/// By radians, rightwards and downwards on screen.
void move_light(Camera& camera, glm::vec2 by);
void step_light(Workspace& workspace, glm::vec2 direction);
void step_exposure(Camera& camera, int direction);
/// Its place and the exposure.
void reset_light(Camera& camera);
/// With an empty path, the generated sky.
void set_environment(Workspace& workspace, const std::filesystem::path& panorama);
/// Opens them. One HDR picture that is dropped on a lit material lights it instead.
void drop_files(Workspace& workspace, std::vector<std::filesystem::path> files);

/// Whether the scene puts the material on a ball, a cube or a plane.
[[nodiscard]] bool shows_solid(const Workspace& workspace);
void step_solid(Workspace& workspace);

void toggle_map_list(Workspace& workspace);
void step_map(Workspace& workspace, int direction);
void toggle_map_alone(Workspace& workspace);
void toggle_editing_one_map(Workspace& workspace);

/// The ends of a target's slider.
[[nodiscard]] std::pair<double, double> range_of(Target::Kind kind, const Subject& subject);
/// Where packing starts from. For memory, that is what the side takes now.
[[nodiscard]] Target first_target(const Workspace& workspace, int side, Target::Kind kind);
/// In a few words, for a plan that misses its target.
[[nodiscard]] std::string shortfall_of(const PackPlan& plan);
void toggle_packing(Workspace& workspace);
/// Towards more quality if `direction` is 1. The active side is packed.
void step_target(Workspace& workspace, int direction);
void ask_where_to_save_all(Workspace& workspace);

/// What `Overrides::map_kinds` calls a map of a folder.
[[nodiscard]] std::string file_name_of(const SourceImage& map);
/// `kind` is one of `map_kind_words`. With none, the map's name and content decide again.
void set_map_kind(Workspace& workspace, const SourceImage& map, const std::optional<std::string>& kind);

}  // namespace wavetex::app
