// Each side's format, its controls and its figures.

#include <fmt/core.h>

#include <cmath>

#include "app/viewer/actions.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

void draw_format_choice(SideSettings& side, bool has_stored) {
  std::vector<std::string_view> names;
  for (const Format& format : formats())
    names.push_back(format.name == "rgba8" ? "original (rgba8)" : format.name);
  if (has_stored) names.emplace_back("the file as it is");
  const Format& format = format_of(side.spec);
  auto index =
      static_cast<int>(side.as_stored && has_stored ? std::ssize(formats()) : &format - formats().data());
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (choose_index("##format", index, names))
    side = index == std::ssize(formats()) ? SideSettings{side.spec, true}
                                          : SideSettings{Spec(formats()[index].name)};
  tooltip(format.summary);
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
  auto value = static_cast<float>(spec.number(control.name));
  if (ImGui::SliderFloat("##rate", &value, static_cast<float>(control.min), static_cast<float>(control.max),
                         "%.2f", ImGuiSliderFlags_Logarithmic)) {
    spec =
        spec.with(control.name, fmt::format("{:.4g}", std::clamp<double>(value, control.min, control.max)));
  }
  tooltip(control.help);
}

void draw_parameter(Spec& spec, const Parameter& parameter) {
  if (parameter.kind == Parameter::Kind::rate_control) return;
  ImGui::PushID(&parameter);
  label_next(parameter.name);
  if (parameter.kind == Parameter::Kind::choice) {
    auto index = static_cast<int>(
        std::find(parameter.choices.begin(), parameter.choices.end(), spec.value(parameter.name)) -
        parameter.choices.begin());
    if (choose_index("##value", index, parameter.choices))
      spec = spec.with(parameter.name, parameter.choices[index]);
  } else if (auto value = static_cast<int>(spec.number(parameter.name));
             ImGui::SliderInt("##value", &value, static_cast<int>(parameter.min),
                              static_cast<int>(parameter.max), "%d", ImGuiSliderFlags_AlwaysClamp)) {
    spec = spec.with(parameter.name, std::to_string(value));
  }
  tooltip(parameter.help);
  ImGui::PopID();
}

void draw_sampling_controls(SideSettings& side, const Spec& spec) {
  if (spec.name() == "wavelet") {
    label_next("method");
    choose("##method", side.reconstruction, reconstruction_names);
    tooltip("How the shader reconstructs a texel. All three give the same picture, at their own speed.");
    label_next("levels off GPU");
    ImGui::SliderInt("##dropped", &side.dropped_levels, 0, 3, "%d", ImGuiSliderFlags_AlwaysClamp);
    tooltip("Leave the finest subbands out of GPU memory");
  }
  if (driver_format(spec, {}) != 0 || format_of(spec).unpack) return;
  label_next("decode");
  choose("##decode", side.decode_on_load, std::array<std::string_view, 2>{"on sample", "on load"});
  tooltip(
      "On sample keeps the texture compressed in GPU memory. On load decodes it once, in a compute shader, "
      "and samples faster (L).");
}

std::string decibels(double psnr) { return std::isinf(psnr) ? "exact" : fmt::format("{:.2f} dB", psnr); }

std::vector<Fact> figures_of(const Workspace& workspace, int index) {
  const Side& side = workspace.sides[index];
  const auto& findings = side.findings();
  const Trial* trial =
      findings ? &findings->trials[std::min<std::size_t>(workspace.state.image, findings->trials.size() - 1)]
               : nullptr;
  const std::optional<double> frame = workspace.stage.frame_psnr(index);
  std::vector<Fact> facts{
      {"Rate", trial ? fmt::format("{:.2f} bpp", trial->bpp) : "..."},
      {"PSNR", trial ? decibels(trial->fidelity.psnr) : "..."},
      {"GPU", side.encoding() ? byte_count_text(static_cast<double>(side.gpu_bytes())) : "..."},
      {"SSIM", trial ? fmt::format("{:.4f}", trial->fidelity.ssim) : "..."},
      {"File", trial ? byte_count_text(static_cast<double>(trial->file_bytes)) : "..."},
      {"Frame", frame ? decibels(*frame) : "..."},
      {"Encode",
       trial && trial->encode_seconds ? fmt::format("{:.0f} ms", 1000 * *trial->encode_seconds) : "-"},
      {"Fetches", side.encoding() ? std::to_string(side.samplers()[0]->fetches()) : "..."}};
  if (trial && trial->fidelity.alpha_psnr) facts.push_back({"Alpha", decibels(*trial->fidelity.alpha_psnr)});
  if (trial && trial->fidelity.angular_error)
    facts.push_back({"Angle", fmt::format("{:.2f}°", *trial->fidelity.angular_error)});
  return facts;
}

void draw_fill_rate(const Workspace& workspace, const Side& side, bool with_history) {
  if (side.encoding() && side.samplers()[0]->stand_in())
    return wrapped_text(
        "This driver cannot sample the format. Its decoded picture is shown, with no fill rate.");
  const std::optional<FillRate> rate = workspace.monitor.rate_of(side);
  dim_text("Fill rate");
  ImGui::SameLine();
  text(!rate ? "..."
             : fmt::format(
                   "{:.1f} Mpixel/s{}", rate->megapixels_per_second,
                   rate->ratio_to_bc1 ? fmt::format(", {:.0f}% of BC1", 100 * *rate->ratio_to_bc1) : ""));
  if (!with_history) return;
  const std::span<const float> history = workspace.monitor.history_of(side);
  const float top = history.empty() ? 1 : 1.2F * *std::max_element(history.begin(), history.end());
  ImGui::PlotLines("##history", history.data(), static_cast<int>(history.size()), 0, nullptr, 0, top,
                   {ImGui::GetContentRegionAvail().x, em(2)});
}

void draw_side(Workspace& workspace, int index) {
  State& state = workspace.state;
  SideSettings& settings = state.sides[index];
  const auto& subject = workspace.document.subject();
  const Texture* stored = subject ? subject->images[0]->stored.get() : nullptr;
  if (choice_button(side_letter(index).c_str(), state.active == index)) state.active = index;
  tooltip("Make this the side that keys, the table and the inspector act on (F)");
  ImGui::SameLine();
  draw_format_choice(settings, stored != nullptr);

  const bool as_stored = settings.as_stored && stored;
  if (const Parameter* control = as_stored ? nullptr : rate_control_of(settings.spec))
    draw_rate_control(settings.spec, *control);
  const bool in_full = state.active == index || state.shown_sides() == 2;
  if (in_full) {
    for (const Parameter& parameter :
         as_stored ? std::span<const Parameter>() : format_of(settings.spec).parameters)
      draw_parameter(settings.spec, parameter);
    draw_sampling_controls(settings, as_stored ? stored->spec : settings.spec);
  }
  if (in_full && !as_stored && is_tunable(settings.spec)) {
    for (const bool by_size : {true, false}) {
      if (!by_size) ImGui::SameLine();
      if (ImGui::Button(by_size ? "Match size" : "Match quality")) {
        state.active = index;
        by_size ? match_size_of_other(workspace) : match_quality_of_other(workspace);
      }
      tooltip(fmt::format("Set this side to the {} of side {}", by_size ? "bits per texel (S)" : "PSNR (Q)",
                          side_letter(index ^ 1)));
    }
  }
  fact_table("figures", figures_of(workspace, index), 2);
  tooltip(
      "Rate, PSNR and SSIM are of level 0. GPU is what is uploaded now; File and Encode include the mips. "
      "Frame is the PSNR of this side's frame against the same frame from the original.");
  draw_fill_rate(workspace, workspace.sides[index], state.shown_sides() == 2);
}

void draw_face_and_layer(Workspace& workspace, const Subject& subject) {
  Opening opening = workspace.document.opened();
  const auto slider = [&](const char* name, int& value, int count) {
    if (count == 1) return;
    label_next(name + 2);
    if (ImGui::SliderInt(name, &value, 0, count - 1, "%d", ImGuiSliderFlags_AlwaysClamp))
      workspace.state.opening = opening;
    tooltip("Which of the file's pictures is shown");
  };
  opening.keep_sides = opening.keep_scene = true;
  slider("##face", opening.load.face, subject.faces);
  slider("##layer", opening.load.layer, subject.layers);
}

/// Each of a model's textures on the active side, and their total. A click chooses the one that the other
/// panels are about.
void draw_model_textures(Workspace& workspace) {
  const Side& side = workspace.active_side();
  const auto& findings = side.findings();
  if (!findings || !side.encoding()->subject->model ||
      !ImGui::BeginTable("textures", 4, ImGuiTableFlags_RowBg))
    return;
  ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthStretch);
  for (int i = 0; i < 3; ++i) ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthFixed);
  const auto cells = [](std::initializer_list<std::string> words) {
    for (const std::string& word : words) {
      ImGui::TableNextColumn();
      dim_text(word);
    }
  };
  for (int i = 0; i < std::ssize(findings->trials); ++i) {
    const Trial& trial = findings->trials[i];
    const std::string name =
        printable(to_utf8(from_utf8(side.encoding()->subject->images[i]->name).filename()));
    ImGui::TableNextColumn();
    const bool current = side.encoding()->subject == workspace.document.subject();
    if (text_row(i, name, i == workspace.state.image) && current) workspace.state.image = i;
    tooltip(name);
    cells({fmt::format("{}x{}", trial.size.width, trial.size.height),
           byte_count_text(static_cast<double>(side.samplers()[i]->gpu_bytes())),
           decibels(trial.fidelity.psnr)});
  }
  cells({"Total, side " + side_letter(workspace.state.active), "",
         byte_count_text(static_cast<double>(side.gpu_bytes()))});
  ImGui::EndTable();
  ImGui::Separator();
}

}  // namespace

void draw_sides(Workspace& workspace) {
  draw_model_textures(workspace);
  if (const auto& subject = workspace.document.subject()) draw_face_and_layer(workspace, *subject);
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    ImGui::PushID(i);
    draw_side(workspace, i);
    ImGui::PopID();
    ImGui::Separator();
  }
  ImGui::PushTextWrapPos();
  dim_text(workspace.device.name());
  ImGui::PopTextWrapPos();
}

}  // namespace wavetex::app
