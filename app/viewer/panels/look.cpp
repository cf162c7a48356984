// The second toolbar: the light, the exposure, the solid and the map that is shown.

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>
#include <string>

#include "app/viewer/material_operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

/// A map of the sky, with a dot for the light that can be dragged.
void draw_light_pad(Camera& camera) {
  constexpr float half_turn = std::numbers::pi_v<float>;
  const glm::vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
  const glm::vec2 size(em(6), ImGui::GetFrameHeight());
  ImGui::InvisibleButton("light", to_imgui(size));
  if (ImGui::IsItemActive() && !ImGui::IsItemActivated())
    move_light(camera, from_imgui(ImGui::GetIO().MouseDelta) * 2.0F * half_turn / size.x);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(to_imgui(corner), to_imgui(corner + size),
                     ImGui::GetColorU32(ImGui::IsItemHovered() ? ImGuiCol_FrameBgHovered : ImGuiCol_FrameBg),
                     ImGui::GetStyle().FrameRounding);
  list.AddText(to_imgui(corner + from_imgui(ImGui::GetStyle().FramePadding)),
               ImGui::GetColorU32(ImGuiCol_Text), "light");
  const float radius = em(0.3F);
  const glm::vec2 place(std::remainder(camera.light.x / half_turn, 2.0F), -2 * camera.light.y / half_turn);
  list.AddCircleFilled(
      to_imgui(corner + size / 2.0F + glm::clamp(place, -1.0F, 1.0F) * (size / 2.0F - radius)), radius,
      warning_colour);
  tooltip(
      "Drag to move the light: here, or on the picture with the right button (Shift and the arrows). Shift+0 "
      "puts it back.");
}

void draw_environment(Workspace& workspace) {
  const std::filesystem::path panorama = workspace.document.opened().environment.value_or("");
  if (!begin_text_combo("##environment",
                        panorama.empty() ? "generated sky" : printable(to_utf8(panorama.filename()))))
    return tooltip(
        "What lights the scene all round. Ctrl+E opens a panorama, or drop an HDR one on a material.");
  if (ImGui::Selectable("generated sky", panorama.empty())) set_environment(workspace, {});
  if (ImGui::Selectable("a panorama...", !panorama.empty()))
    workspace.state.dialog = Dialog::open_environment;
  ImGui::EndCombo();
}

}  // namespace

void draw_tone_controls(Camera& camera) {
  next_tool(8.5F);
  slider("##exposure", &camera.exposure, -8, 8, "exposure %+.1f");
  camera.exposure = std::clamp(camera.exposure, -widest_exposure, widest_exposure);
  tooltip("In stops (Shift+= and Shift+-)");
  next_tool(6);
  choose("##tone", camera.tone_map, tone_map_names);
  tooltip("The tone map: neutral rolls bright light off to white, and clip cuts it (Ctrl+T)");
}

bool has_look_bar(const Workspace& workspace) {
  const auto& subject = workspace.document.subject();
  return workspace.is_lit() || (subject && has_hdr(*subject) && !workspace.state.is_live());
}

void draw_look_bar(Workspace& workspace) {
  Camera& camera = workspace.state.camera;
  draw_tone_controls(camera);
  if (!workspace.is_lit()) return;
  next_tool(6);
  draw_light_pad(camera);
  next_tool(10);
  draw_environment(workspace);
  if (shows_solid(workspace)) {
    next_tool(5);
    choose("##solid", camera.solid, solid_names);
    tooltip("What the material is shown on (Shift+G)");
  }
  if (!workspace.shows_maps()) return;
  ImGui::SameLine();
  ImGui::Checkbox("One map alone", &camera.image_alone);
  tooltip("Show the chosen map unlit, where it is used (Shift+V). The flat scene shows its texels.");
}

}  // namespace wavetex::app
