#include "app/viewer/material_operations.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "app/viewer/operations.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::app {
namespace {

bool require_maps(Workspace& workspace) {
  if (!workspace.shows_maps()) workspace.state.notices.warn("This needs a model, or a folder of maps");
  return workspace.shows_maps();
}

}  // namespace

void move_light(Camera& camera, glm::vec2 by) {
  constexpr float half_turn = std::numbers::pi_v<float>;
  camera.light.x = std::remainder(camera.light.x + by.x, 2 * half_turn);
  camera.light.y = std::clamp(camera.light.y - by.y, -half_turn / 2, half_turn / 2);
}

void step_light(Workspace& workspace, glm::vec2 direction) {
  constexpr float step = std::numbers::pi_v<float> / 12;
  if (!workspace.is_lit()) return workspace.state.notices.warn("This scene has no light to move");
  move_light(workspace.state.camera, step * direction);
}

void step_exposure(Camera& camera, int direction) {
  constexpr float step = 0.5F;
  camera.exposure = std::clamp(step * (std::round(camera.exposure / step) + static_cast<float>(direction)),
                               -widest_exposure, widest_exposure);
}

void reset_light(Camera& camera) {
  camera.light = Camera().light;
  camera.exposure = Camera().exposure;
}

void set_environment(Workspace& workspace, const std::filesystem::path& panorama) {
  if (!panorama.empty() && !workspace.is_lit()) show_scene(workspace.state, "model");
  reload(workspace);
  workspace.state.opening->environment = panorama;
}

void drop_files(Workspace& workspace, std::vector<std::filesystem::path> files) {
  const std::string extension = extension_of(files[0]);
  if (files.size() == 1 && workspace.shows_maps() && workspace.is_lit() &&
      (extension == "hdr" || extension == "exr"))
    return set_environment(workspace, files[0]);
  open_files(workspace.state, std::move(files));
}

bool shows_solid(const Workspace& workspace) {
  return workspace.state.scene == "model" && workspace.shows_maps() && !workspace.document.subject()->model;
}

void step_solid(Workspace& workspace) {
  if (!shows_solid(workspace))
    return workspace.state.notices.warn("Only a folder of maps, in the model scene, has a choice of solid");
  Solid& solid = workspace.state.camera.solid;
  solid = static_cast<Solid>((static_cast<std::size_t>(solid) + 1) % solid_names.size());
}

void toggle_map_list(Workspace& workspace) {
  Drawer& drawer = workspace.state.drawer;
  if (require_maps(workspace)) drawer = drawer == Drawer::maps ? Drawer::closed : Drawer::maps;
}

void step_map(Workspace& workspace, int direction) {
  const auto& subject = workspace.document.subject();
  int& image = workspace.state.camera.image;
  if (require_maps(workspace)) image = modulo(image + direction, static_cast<int>(subject->images.size()));
}

void toggle_map_alone(Workspace& workspace) {
  bool& alone = workspace.state.camera.image_alone;
  if (require_maps(workspace)) alone = !alone;
}

void toggle_editing_one_map(Workspace& workspace) {
  if (require_maps(workspace)) workspace.state.edits_one_map = !workspace.state.edits_one_map;
}

std::string file_name_of(const SourceImage& map) { return to_utf8(from_utf8(map.name).filename()); }

void set_map_kind(Workspace& workspace, const SourceImage& map, const std::optional<std::string>& kind) {
  reload(workspace);
  auto& kinds = workspace.state.opening->overrides.map_kinds;
  if (kind) {
    kinds[file_name_of(map)] = *kind;
  } else {
    kinds.erase(file_name_of(map));
  }
}

}  // namespace wavetex::app
