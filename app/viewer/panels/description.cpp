// What the open file is taken to be, and the controls that say otherwise.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "app/viewer/operations.hpp"
#include "app/viewer/panels/panels.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/image/content.hpp"

namespace wavetex::app {
namespace {

/// A list whose first entry leaves the choice to the file. It shows what is in force either way.
template <class Value, std::size_t N>
bool choose_override(const char* id, const std::string& shown, std::optional<Value>& value,
                     const std::array<std::pair<Value, const char*>, N>& choices) {
  ImGui::SameLine();
  ImGui::SetNextItemWidth(ImGui::CalcTextSize(shown.c_str()).x + em(2.4F));
  if (!ImGui::BeginCombo(id, shown.c_str())) return false;
  const std::optional<Value> before = value;
  if (ImGui::Selectable("automatic", !value)) value.reset();
  for (const auto& choice : choices) {
    if (ImGui::Selectable(choice.second, value == choice.first)) value = choice.first;
  }
  ImGui::EndCombo();
  return value != before;
}

/// Shown only where some colour has another profile than sRGB.
bool choose_conversion(const Subject& subject, Overrides& overrides) {
  const auto foreign =
      std::ranges::find_if(subject.images, [](const auto& image) { return !image->foreign_profile.empty(); });
  if (foreign == subject.images.end()) return false;
  ImGui::SameLine();
  const bool changed = ImGui::Checkbox("to sRGB", &overrides.to_srgb);
  tooltip(fmt::format("Convert from {}. Otherwise the stored values are shown as if they were sRGB.",
                      (*foreign)->foreign_profile));
  return changed;
}

void reopen(Workspace& workspace, const Overrides& overrides) {
  reload(workspace);
  workspace.state.opening->overrides = overrides;
}

}  // namespace

void draw_description(Workspace& workspace) {
  const Subject& subject = *workspace.document.subject();
  if (workspace.document.opened().files.empty()) return;
  const SourceImage& image = *subject.images[0];
  const Description& description = image.description;
  Overrides overrides = workspace.document.opened().overrides;
  if (has_maps(subject)) {
    if (choose_conversion(subject, overrides)) reopen(workspace, overrides);
    return;
  }

  bool changed = choose_override<Role, 3>(
      "##role",
      fmt::format("role: {}", role_names[static_cast<int>(description.role.value_or(Role::colour))]),
      overrides.role, {{{Role::colour, "colour"}, {Role::normal, "normal"}, {Role::data, "data"}}});
  tooltip(fmt::format("What the map is for, going by {}. Normals and data are linear, and get linear mips.",
                      image.role_source));
  if (image.hdr_levels.empty()) {
    changed |= choose_override<ColourSpace, 2>(
        "##space", image.colour_space == ColourSpace::srgb ? "sRGB" : "linear", overrides.colour_space,
        {{{ColourSpace::srgb, "sRGB"}, {ColourSpace::linear, "linear"}}});
    tooltip("How the stored values are marked, and how mips are filtered");
  } else {
    ImGui::SameLine();
    dim_text("linear HDR");
    tooltip("Floats are always linear. The exposure and the tone map decide how they are shown.");
  }
  changed |= choose_conversion(subject, overrides);
  const Alpha alpha = description.alpha.value_or(Alpha::none);
  if (alpha != Alpha::none) {
    changed |= choose_override<Alpha, 3>(
        "##alpha", fmt::format("alpha: {}", alpha_names[static_cast<int>(alpha)]), overrides.alpha,
        {{{Alpha::opacity, "opacity"}, {Alpha::cutout, "cutout"}, {Alpha::data, "data"}}});
    tooltip(
        "Opacity weights colour in the mips. A cut-out keeps its coverage through them. Data does neither.");
  }
  if (alpha == Alpha::cutout) {
    // The mips depend on the threshold, so the file is opened again only when the slider is let go.
    float& cutoff = *ImGui::GetStateStorage()->GetFloatRef(ImGui::GetID("cutoff"));
    ImGui::SameLine();
    ImGui::SetNextItemWidth(em(7));
    slider("##cutoff", &cutoff, 0.01F, 1, "threshold %.2f", ImGuiSliderFlags_AlwaysClamp);
    if (ImGui::IsItemDeactivatedAfterEdit()) {
      overrides.alpha = Alpha::cutout;
      overrides.cutoff = cutoff;
      changed = true;
    }
    if (!ImGui::IsItemActive()) cutoff = description.cutoff;
    tooltip("The alpha from which a texel passes the alpha test (A previews it)");
  }
  if (changed) reopen(workspace, overrides);
}

}  // namespace wavetex::app
