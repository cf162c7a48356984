#include "app/viewer/material_operations.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "app/viewer/operations.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"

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

std::pair<double, double> range_of(Target::Kind kind, const Subject& subject) {
  // From far below what is usable up to BC7's rate.
  constexpr double fewest_bits = 0.02;
  constexpr double most_bits = 8;
  if (kind == Target::Kind::psnr) return {25, 55};
  if (kind == Target::Kind::flip) return {0.005, 0.2};
  std::size_t texels = 0;
  for (const auto& map : subject.images)
    texels += texel_count(map->image.size(), full_level_count(map->image.size()));
  return {static_cast<double>(texels) * fewest_bits / 8, static_cast<double>(texels) * most_bits / 8};
}

Target first_target(const Workspace& workspace, int side, Target::Kind kind) {
  if (kind != Target::Kind::memory) return {kind, kind == Target::Kind::psnr ? 40 : 0.05};
  const std::shared_ptr<const Encoding>& encoding = workspace.sides[side].encoding();
  const double most = range_of(kind, *workspace.document.subject()).second;
  const bool is_known = encoding && encoding->subject == workspace.document.subject();
  return {kind, std::ceil(is_known ? std::min(static_cast<double>(encoding->gpu_bytes), most) : most / 4)};
}

std::string shortfall_of(const PackPlan& plan) {
  return plan.setting.target.kind == Target::Kind::memory
             ? "The least is " + byte_count_text(static_cast<double>(plan.allocation.least_bytes))
             : "Some maps cannot reach that";
}

void toggle_packing(Workspace& workspace) {
  if (!require_maps(workspace)) return;
  State& state = workspace.state;
  if (state.sides[state.active].packing) return state.sides[state.active].packing.reset();
  pack_side(state, state.active, {first_target(workspace, state.active, Target::Kind::memory)});
  state.edits_one_map = false;
}

void step_target(Workspace& workspace, int direction) {
  Target& target = workspace.state.sides[workspace.state.active].packing->target;
  const auto [least, most] = range_of(target.kind, *workspace.document.subject());
  const double factor = std::pow(1.25, direction);
  const double next = target.kind == Target::Kind::psnr   ? target.value + direction
                      : target.kind == Target::Kind::flip ? target.value / factor
                                                          : std::round(target.value * factor);
  target.value = std::clamp(next, std::min(least, target.value), std::max(most, target.value));
}

void ask_where_to_save_all(Workspace& workspace) {
  if (require_maps(workspace)) workspace.state.dialog = Dialog::save_all;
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
