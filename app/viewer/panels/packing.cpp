// The controls that pack a side's maps to one budget or one quality.

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>

#include "app/viewer/jobs/saving.hpp"
#include "app/viewer/material_operations.hpp"
#include "app/viewer/operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

/// What the controls show, and start from if the side is not packed yet.
PackSetting packing_of(const Workspace& workspace, int side) {
  return workspace.state.sides[side].packing.value_or(
      PackSetting{first_target(workspace, side, Target::Kind::memory)});
}

/// Sizes are in this unit, so that a typed number means what it seems to.
constexpr double kibibyte = 1 << 10;
constexpr double mebibyte = 1 << 20;

}  // namespace

void draw_target_kind(Workspace& workspace, int side) {
  PackSetting packing = packing_of(workspace, side);
  if (choose("##kind", packing.target.kind, std::array<std::string_view, 3>{"memory", "PSNR", "FLIP"})) {
    packing.target = first_target(workspace, side, packing.target.kind);
    pack_side(workspace.state, side, packing);
  }
  tooltip(
      "What the slider sets: the GPU memory of all maps with their mips, or the quality that each must have");
}

void draw_target_slider(Workspace& workspace, int side) {
  PackSetting packing = packing_of(workspace, side);
  const Target::Kind kind = packing.target.kind;
  const auto [least, most] = range_of(kind, *workspace.document.subject());
  const bool is_small = most < 2 * mebibyte;
  const double unit = kind != Target::Kind::memory ? 1 : is_small ? kibibyte : mebibyte;
  auto value = static_cast<float>(packing.target.value / unit);
  const char* format = kind == Target::Kind::psnr   ? "at least %.1f dB"
                       : kind == Target::Kind::flip ? "at most %.4f"
                       : is_small                   ? "%.1f KiB"
                                                    : "%.3f MiB";
  if (slider("##target", &value, static_cast<float>(least / unit), static_cast<float>(most / unit), format,
             kind == Target::Kind::psnr ? 0 : ImGuiSliderFlags_Logarithmic) &&
      std::isfinite(value) && value > 0) {
    packing.target.value = kind == Target::Kind::memory ? std::ceil(value * unit) : value;
    pack_side(workspace.state, side, packing);
  }
  tooltip(
      "Each map gets the format and the rate that serve the whole best ([ and ]). A map with a format of its "
      "own keeps it.");
}

void draw_family(Workspace& workspace, int side) {
  PackSetting packing = packing_of(workspace, side);
  if (choose("##family", packing.family, family_names)) pack_side(workspace.state, side, packing);
  tooltip("The formats to choose from. Hardware formats are those that a graphics API takes as they are.");
}

void draw_packing_bar(Workspace& workspace) {
  State& state = workspace.state;
  const int side = state.active;
  if (bool is_packed = state.sides[side].packing.has_value();
      ImGui::Checkbox(("Pack side " + side_letter(side) + " to###pack").c_str(), &is_packed))
    toggle_packing(workspace);
  tooltip("Share one target among the active side's maps, as `wavetex pack` does (Ctrl+P)");
  next_tool(6);
  draw_target_kind(workspace, side);
  next_tool(16);
  draw_target_slider(workspace, side);
  ImGui::SameLine();
  dim_text("among");
  next_tool(6.5F);
  draw_family(workspace, side);
  ImGui::SameLine();
  if (ImGui::Button("Save all")) ask_where_to_save_all(workspace);
  tooltip("Write the active side's textures and their manifest to a folder (Ctrl+A)");
  const std::shared_ptr<const PackPlan>& plan = state.sides[side].plan;
  if (plan && !plan->allocation.meets_target) {
    ImGui::SameLine();
    ImGui::PushStyleColor(ImGuiCol_Text, warning_colour);
    text(shortfall_of(*plan));
    ImGui::PopStyleColor();
  } else if (const auto usual = workspace.planner.usual_bytes(*workspace.document.subject())) {
    ImGui::SameLine();
    dim_text("As BC7, BC5, BC4: " + byte_count_text(static_cast<double>(*usual)));
    tooltip("The usual choice: BC5 for normals, BC4 for grey data, and BC7 for the rest");
  }
}

}  // namespace wavetex::app
