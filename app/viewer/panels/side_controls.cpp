// One side's format and its controls.

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "app/study/tuning.hpp"
#include "app/viewer/material_operations.hpp"
#include "app/viewer/operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"
#include "renderer/textures/transcoding.hpp"

namespace wavetex::app {
namespace {

/// The file's own texture, if the side's controls are on that.
const Texture* stored_on(const Workspace& workspace, int index) {
  return edited_file(workspace.state, index, workspace.document.subject().get());
}

void draw_format_choice(Workspace& workspace, int index, float width) {
  State& state = workspace.state;
  SideSettings& side = state.sides[index];
  const auto& subject = workspace.document.subject();
  const Format& chosen = format_of(edited_spec(state, index));
  const auto name_of = [](const Format& format) {
    return std::string(format.name == Spec().name() ? "original" : format.name);
  };
  const std::string as_stored = workspace.shows_maps() ? "the files as they are" : "the file as it is";
  const bool is_stored = stored_on(workspace, index) != nullptr;
  const bool is_packed = edits_packing(state, index);
  ImGui::SetNextItemWidth(width);
  if (!begin_text_combo("##format", is_packed ? "packed" : is_stored ? as_stored : name_of(chosen)))
    return tooltip(is_packed ? "Each map has the format and the rate that serve one target best"
                             : chosen.summary);
  if (workspace.shows_maps() && !state.edits_one_map && ImGui::Selectable("packed", is_packed) && !is_packed)
    pack_side(state, index, {first_target(workspace, index, Target::Kind::memory)});
  for (const Format& format : formats()) {
    const bool is_chosen = !is_packed && !is_stored && &format == &chosen;
    if (!can_show(Spec(format.name), workspace.edited_source())) continue;
    if (ImGui::Selectable(name_of(format).c_str(), is_chosen) && (!is_chosen || !side.maps.empty()))
      choose_format(state, index,
                    is_chosen ? Spec(edited_spec(state, index)) : preferring_shared_mips(Spec(format.name)));
  }
  if (subject && has_stored(*subject) && !state.edits_one_map &&
      ImGui::Selectable(as_stored.c_str(), is_stored))
    side = {side.spec, true};
  ImGui::EndCombo();
}

/// How many maps the side's controls do not reach; 0 while they are on one map.
std::size_t own_formats(const Workspace& workspace, int index) {
  return workspace.shows_maps() && !workspace.state.edits_one_map ? workspace.state.sides[index].maps.size()
                                                                  : 0;
}

void draw_own_formats(SideSettings& side) {
  const std::size_t count = side.maps.size();
  if (ImGui::Button("Clear")) side.maps.clear();
  tooltip("Let the side's controls set every map again");
  ImGui::SameLine();
  dim_text(count == 1 ? "1 map has its own format" : fmt::format("{} maps have their own formats", count));
}

/// The formats whose sampling the side's controls set.
std::vector<Spec> sampled_on(const Workspace& workspace, int index) {
  const auto& subject = workspace.document.subject();
  if (!subject) return {workspace.state.sides[index].spec};
  const MapFormats formats = formats_of(workspace.state.sides[index], *subject);
  std::vector<Spec> specs;
  specs.reserve(formats.size());
  for (std::size_t i = 0; i < formats.size(); ++i)
    specs.push_back(formats[i] ? formats[i]->spec : subject->images[i]->stored->spec);
  return specs;
}

bool derives_mips(const Spec& spec) { return format_of(spec).derived_mips != nullptr; }

void draw_rate_slider(Spec& spec, const Parameter& control, const std::string& format) {
  auto value = static_cast<float>(spec.number(control.name));
  if (slider("##rate", &value, static_cast<float>(control.min), static_cast<float>(control.max),
             format.c_str(), ImGuiSliderFlags_Logarithmic)) {
    spec =
        spec.with(control.name, fmt::format("{:.4g}", std::clamp<double>(value, control.min, control.max)));
  }
  tooltip(control.help);
}

void draw_rate_control(Spec& spec, const Parameter& control) {
  std::vector<std::string_view> names;
  for (const Parameter& parameter : format_of(spec).parameters) {
    if (parameter.kind == Parameter::Kind::rate_control) names.push_back(parameter.name);
  }
  if (names.size() == 1) {
    label_next(control.name);
  } else {
    auto index = static_cast<int>(std::find(names.begin(), names.end(), control.name) - names.begin());
    ImGui::SetNextItemWidth(em(6.3F));
    if (choose_index("##control", index, names)) spec = spec.with(names[index], spec.value(names[index]));
    tooltip("What the slider sets");
    ImGui::SameLine(em(7.4F));
    ImGui::SetNextItemWidth(-FLT_MIN);
  }
  draw_rate_slider(spec, control, "%.2f");
}

void draw_parameter(Spec& spec, const Parameter& parameter, Notices& notices) {
  if (parameter.kind == Parameter::Kind::rate_control) return;
  ImGui::PushID(&parameter);
  label_next(parameter.name);
  if (parameter.kind == Parameter::Kind::choice) {
    auto index = static_cast<int>(
        std::find(parameter.choices.begin(), parameter.choices.end(), spec.value(parameter.name)) -
        parameter.choices.begin());
    try {
      if (choose_index("##value", index, parameter.choices))
        spec = spec.with(parameter.name, parameter.choices[index]);
    } catch (const Error& error) {
      notices.warn(error.what());  // It does not go with another setting.
    }
  } else if (auto value = static_cast<int>(spec.number(parameter.name));
             slider("##value", &value, static_cast<int>(parameter.min), static_cast<int>(parameter.max), "%d",
                    ImGuiSliderFlags_AlwaysClamp)) {
    spec = spec.with(parameter.name, std::to_string(value));
  }
  tooltip(parameter.help);
  ImGui::PopID();
}

void draw_sampling_controls(SideSettings& side, std::span<const Spec> specs) {
  if (std::ranges::any_of(specs, derives_mips)) {
    label_next("method");
    choose("##method", side.reconstruction, reconstruction_names);
    tooltip("How the shader reconstructs a texel. All give the same picture, at their own speed.");
    label_next("levels off GPU");
    slider("##dropped", &side.dropped_levels, 0, 3, "%d", ImGuiSliderFlags_AlwaysClamp);
    tooltip("Leave the finest subbands out of GPU memory");
  }
  if (std::ranges::none_of(specs, is_decoded_in_shader)) return;
  label_next("decode");
  Decoding& decoding = side.decoding;
  choose("##decode", decoding.when, std::array<std::string_view, 3>{"on sample", "on load", "tile cache"});
  tooltip(
      "On sample keeps the texture compressed in GPU memory. On load decodes all of it once, and samples "
      "faster (L). The tile cache keeps it compressed, and decodes what is on screen once (Shift+L).");
  if (decoding.when == Decode::sample) return;
  label_next("kept as");
  const std::vector<std::string_view> targets = transcoding_targets();
  auto index = static_cast<int>(std::ranges::find(targets, decoding.transcode.name()) - targets.begin());
  if (choose_index("##transcode", index, targets)) decoding.transcode = Spec(targets[index]);
  tooltip(
      "Decoded texels can be compressed again by a real-time encoder. A normal map then takes two channels, "
      "and alpha is kept.");
}

void draw_match_buttons(Workspace& workspace, int index) {
  const auto button = [&](const char* label, Matcher::By by, std::string_view figure, std::string_view key) {
    if (by != Matcher::By::size) ImGui::SameLine();
    if (ImGui::Button(label)) {
      workspace.state.active = index;
      workspace.matcher.start(by, workspace.state, workspace.sides);
    }
    tooltip(
        fmt::format("Set this side to side {}'s {}, with mips ({})", side_letter(index ^ 1), figure, key));
  };
  button("Match size", Matcher::By::size, "bits per texel", "S");
  button("Match quality", Matcher::By::psnr, "PSNR", "Q");
  button("Match FLIP", Matcher::By::flip, "FLIP", "Shift+Q");
}

void draw_retry(Workspace& workspace, const Side& side) {
  const std::string& failure = side.worker().failure();
  if (ImGui::Button("Retry")) retry(workspace);
  tooltip("Start again (Enter)");
  ImGui::SameLine();
  wrapped_text(failure.empty() ? "Cancelled" : "Failed; point here for the reason",
               failure.empty() ? warning_colour : error_colour);
  if (!failure.empty()) tooltip(printable(failure));
}

void draw_format_controls(Workspace& workspace, int index, bool folded) {
  State& state = workspace.state;
  Spec spec = edited_spec(state, index);
  if (const Parameter* control = rate_control_of(spec); control && folded) {
    ImGui::SameLine();
    ImGui::SetNextItemWidth(-FLT_MIN);
    draw_rate_slider(spec, *control, std::string(control->name) + " %.2f");
  } else if (control) {
    draw_rate_control(spec, *control);
  }
  if (!folded) {
    for (const Parameter& parameter : format_of(spec).parameters)
      draw_parameter(spec, parameter, state.notices);
  }
  if (spec != edited_spec(state, index)) tune_format(state, index, spec);
}

void draw_packing_controls(Workspace& workspace, int index, bool folded) {
  if (!folded) {
    ImGui::SetNextItemWidth(em(6.3F));
    draw_target_kind(workspace, index);
  }
  ImGui::SameLine(folded ? 0 : em(7.4F));
  ImGui::SetNextItemWidth(-FLT_MIN);
  draw_target_slider(workspace, index);
  if (folded) return;
  label_next("among");
  draw_family(workspace, index);
}

bool has_slider(const Workspace& workspace, int index) {
  return edits_packing(workspace.state, index) ||
         (!stored_on(workspace, index) && rate_control_of(edited_spec(workspace.state, index)) != nullptr);
}

bool can_match(const Workspace& workspace, int index) {
  return edits_packing(workspace.state, index) ||
         (!stored_on(workspace, index) && is_tunable(edited_spec(workspace.state, index)));
}

}  // namespace

void draw_side(Workspace& workspace, int index, bool folded) {
  State& state = workspace.state;
  if (choice_button(side_letter(index).c_str(), state.active == index)) state.active = index;
  tooltip(folded ? "Show all of this side's controls, and make it the active side (F)"
                 : "Make this the side that keys, the table and the inspector act on (F)");
  ImGui::SameLine();
  draw_format_choice(workspace, index, folded && has_slider(workspace, index) ? em(8) : -FLT_MIN);
  if (edits_packing(state, index) && workspace.shows_maps()) {
    draw_packing_controls(workspace, index, folded);
  } else if (!stored_on(workspace, index)) {
    draw_format_controls(workspace, index, folded);
  }
  if (!folded) {
    draw_sampling_controls(state.sides[index], sampled_on(workspace, index));
    if (can_match(workspace, index)) draw_match_buttons(workspace, index);
    if (own_formats(workspace, index) > 0) draw_own_formats(state.sides[index]);
  }
  if (workspace.sides[index].is_stopped()) draw_retry(workspace, workspace.sides[index]);
}

int rows_of_side(const Workspace& workspace, int index, bool folded) {
  int rows = workspace.sides[index].is_stopped() ? 2 : 1;
  if (folded) return rows;
  const std::vector<Spec> sampled = sampled_on(workspace, index);
  rows += (std::ranges::any_of(sampled, derives_mips) ? 2 : 0) +
          (std::ranges::any_of(sampled, is_decoded_in_shader) ? 1 : 0) +
          (own_formats(workspace, index) > 0 ? 1 : 0);
  if (edits_packing(workspace.state, index)) return rows + 3;
  if (stored_on(workspace, index)) return rows;
  const Spec& spec = edited_spec(workspace.state, index);
  for (const Parameter& parameter : format_of(spec).parameters)
    rows += parameter.kind == Parameter::Kind::rate_control ? 0 : 1;
  return rows + (rate_control_of(spec) ? 1 : 0) + (is_tunable(spec) ? 1 : 0);
}

}  // namespace wavetex::app
