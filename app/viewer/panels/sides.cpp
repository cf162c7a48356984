// The panel on the right: the sides and their figures, squeezed until they fit.

#include <cmath>
#include <string>

#include "app/viewer/panels/widgets.hpp"

namespace wavetex::app {
namespace {

void draw_face_and_layer(Workspace& workspace, const Subject& subject) {
  Opening opening = workspace.document.opened();
  const auto pick = [&](const char* name, int& value, int count) {
    if (count == 1) return;
    label_next(name + 2);
    if (slider(name, &value, 0, count - 1, "%d", ImGuiSliderFlags_AlwaysClamp))
      workspace.state.opening = opening;
    tooltip("Which of the file's pictures is shown. H steps through faces, and J through layers or slices.");
  };
  opening.keep_sides = opening.keep_scene = true;
  if (std::ssize(subject.images) == cube_faces && !has_maps(subject)) {
    label_next("face");
    slider("##face", &workspace.state.camera.image, 0, cube_faces - 1, "%d", ImGuiSliderFlags_AlwaysClamp);
    tooltip("Which face the figures are of, and Save writes");
  } else {
    pick("##face", opening.load.face, subject.faces);
  }
  pick("##layer", opening.load.layer, subject.layers);
}

/// The row above the figures. It is there even when empty, so that nothing jumps when a control moves.
void draw_figures_caveat(const Workspace& workspace) {
  std::string letters;
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    const Side& side = workspace.sides[i];
    if (side.is_current() && !side.is_stopped() && side.findings() &&
        !(side.is_finished() && side.measured()))
      letters += side_letter(i);
  }
  ImGui::PushStyleColor(ImGuiCol_Text, warning_colour);
  text(letters.empty() ? " " : letters + ": preview estimates; dim figures are old");
  ImGui::PopStyleColor();
  if (!letters.empty())
    tooltip(
        "Level 0's figures and the sizes are estimated from a sample of the picture. FLIP, the mips' "
        "quality, the encode time and what is on "
        "screen now are those of the last finished texture.");
}

/// What the panel gives up so that every side's figures stay on screen. Each includes those before it.
enum class Squeeze { none, inactive_sides, history, spacing };

float height_at(const Workspace& workspace, Squeeze squeeze) {
  const State& state = workspace.state;
  const auto& subject = workspace.document.subject();
  const ImGuiStyle& style = ImGui::GetStyle();
  float height = figures_height(workspace, state.all_figures && squeeze < Squeeze::history) +
                 ImGui::GetTextLineHeightWithSpacing();
  int rows = subject ? (subject->faces > 1 ? 1 : 0) + (subject->layers > 1 ? 1 : 0) : 0;
  if (workspace.shows_maps()) ++rows;
  for (int i = 0; i < state.shown_sides(); ++i) {
    rows += rows_of_side(workspace, i, squeeze >= Squeeze::inactive_sides && i != state.active);
    height += style.ItemSpacing.y;
  }
  return height + static_cast<float>(rows) * ImGui::GetFrameHeightWithSpacing();
}

Squeeze squeeze_to_fit(const Workspace& workspace) {
  const float room = ImGui::GetWindowHeight() - 2 * ImGui::GetStyle().WindowPadding.y;
  for (const Squeeze squeeze : {Squeeze::none, Squeeze::inactive_sides, Squeeze::history}) {
    if (height_at(workspace, squeeze) <= room) return squeeze;
  }
  return Squeeze::spacing;
}

}  // namespace

void draw_sides(Workspace& workspace) {
  // A slider must not move from under the cursor while it is dragged.
  int& chosen = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("squeeze"));
  if (!ImGui::IsAnyItemActive()) chosen = static_cast<int>(squeeze_to_fit(workspace));
  const auto squeeze = static_cast<Squeeze>(chosen);
  const ImVec2 spacing = ImGui::GetStyle().ItemSpacing;
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing,
                      {spacing.x, squeeze == Squeeze::spacing ? std::floor(spacing.y / 3) : spacing.y});
  if (const auto& subject = workspace.document.subject()) {
    if (has_maps(*subject)) draw_map_choice(workspace);
    draw_face_and_layer(workspace, *subject);
  }
  const int active = workspace.state.active;
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    ImGui::PushID(i);
    draw_side(workspace, i, squeeze >= Squeeze::inactive_sides && i != active);
    ImGui::PopID();
    ImGui::Separator();
  }
  draw_figures_caveat(workspace);
  draw_figures(workspace, workspace.state.all_figures && squeeze < Squeeze::history);
  ImGui::PopStyleVar();
}

}  // namespace wavetex::app
