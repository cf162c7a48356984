// The menus, the toolbar, the status line, the notices and the help.

#include <GLFW/glfw3.h>

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "app/viewer/actions.hpp"
#include "app/viewer/operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "assets/generated/textures.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

void draw_file_submenus(State& state) {
  if (ImGui::BeginMenu("Recent files", !state.recent_files.empty())) {
    for (int i = 0; i < std::ssize(state.recent_files); ++i) {
      if (text_row(i, printable(to_utf8(state.recent_files[i])), false))
        state.opening = Opening{{state.recent_files[i]}};
    }
    ImGui::EndMenu();
  }
  if (!ImGui::BeginMenu("Embedded textures")) return;
  for (std::size_t i = 0; i <= embedded_material; ++i) {
    if (text_row(static_cast<int>(i),
                 i == embedded_material ? embedded_material_name : assets::default_textures[i].name, false))
      state.opening = Opening{.embedded = i};
  }
  ImGui::EndMenu();
}

void draw_view_tools(Workspace& workspace) {
  State& state = workspace.state;
  next_tool(7.5F);
  choose("##view", state.mode, view_mode_names);
  tooltip("How the sides are shown (keys 1 to 7)");
  next_tool(6);
  choose("##filter", state.filtering, filtering_names);
  tooltip("How texels are filtered (N). A close view of the flat scene always uses nearest.");
  next_tool(5.5F);
  choose("##channel", state.channel,
         std::array<std::string_view, 6>{"RGBA", "red", "green", "blue", "alpha", "RGB"});
  tooltip("The channels to show (C). RGBA puts the picture over a checkerboard.");
  next_tool(4.5F);
  slider("##mip", &state.mip, 0, full_level_count(workspace.texture_size()) - 1, "mip %d",
         ImGuiSliderFlags_AlwaysClamp);
  tooltip("The finest mip level that is shown (Page Up, Page Down)");

  const std::vector<std::string> titles = overlay_titles(workspace);
  std::vector<std::string_view> names{"no overlay"};
  names.insert(names.end(), titles.begin(), titles.end());
  int chosen = static_cast<int>((std::find(names.begin(), names.end(), state.overlay) - names.begin()) %
                                std::ssize(names));
  next_tool(8);
  if (choose_index("##overlay", chosen, names)) state.overlay = chosen == 0 ? "" : names[chosen];
  tooltip("A map to lay over each side that has it (O)");
}

void draw_live_view_choice(State& state) {
  next_tool(12);
  choose("##live", state.live_view,
         std::array<std::string_view, 3>{"compressed", "wipe to uncompressed", "amplified difference"});
  tooltip(
      "The frame alone (4), or against the same frame with no compression: a wipe (1), or their difference "
      "(5)");
}

void draw_gain(State& state) {
  next_tool(5);
  slider("##gain", &state.gain, 1, 64, "gain %.0f",
         ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
  tooltip("How much the error against the original is amplified");
}

void draw_zoom(const Workspace& workspace) {
  const State& state = workspace.state;
  if (state.scene != "flat") return dim_text(fmt::format("zoom {:.2g}x", state.camera.zoom));
  const double pixels_per_texel =
      state.camera.zoom / unit_zoom(flat_size(state, workspace.texture_size()), workspace.pane);
  text(fmt::format("{:.0f}%", 100 * pixels_per_texel));
  tooltip("The zoom. At 100% each texel is one pixel (Z).");
}

}  // namespace

void draw_menus(Workspace& workspace) {
  if (!ImGui::BeginMainMenuBar()) return;
  const Action* chosen = nullptr;
  for (const std::string_view menu : menu_names) {
    if (!ImGui::BeginMenu(std::string(menu).c_str())) continue;
    for (const Action& action : actions()) {
      if (action.menu != menu) continue;
      if (ImGui::MenuItem(action.label.c_str(), action.key_name().c_str(),
                          action.is_on && action.is_on(workspace.state),
                          action.is_available(workspace.state)))
        chosen = &action;
      if (&action == actions().data()) draw_file_submenus(workspace.state);
    }
    ImGui::EndMenu();
  }
  ImGui::EndMainMenuBar();
  if (chosen) chosen->run(workspace);
}

void draw_toolbar(Workspace& workspace) {
  State& state = workspace.state;
  const SceneInfo& scene = find_scene(state.scene);
  std::vector<std::string_view> names;
  for (const SceneInfo& other : scenes()) names.push_back(other.name);
  auto index = static_cast<int>(&scene - scenes().data());
  ImGui::SetNextItemWidth(em(7));
  if (choose_index("##scene", index, names)) show_scene(state, names[index]);
  tooltip(scene.summary);
  scene.kind == SceneKind::fixed ? draw_view_tools(workspace) : draw_live_view_choice(state);
  if (state.amplifies_error()) draw_gain(state);
  ImGui::SameLine();
  if (scene.animated) {
    if (choice_button("Pause", state.paused)) state.paused = !state.paused;
    tooltip("Stop the animation (Space)");
    next_tool(6);
    slider("##speed", &state.speed, 0.1F, 8, "speed %.1f",
           ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
    tooltip("How fast the scene moves (comma, full stop)");
  } else if (scene.name == "flat") {
    if (bool tiled = state.camera.tiled; ImGui::Checkbox("Tile", &tiled)) toggle_tiling(workspace);
    tooltip("Repeat the texture, to show its seams (R)");
    ImGui::SameLine();
    ImGui::Checkbox("Grid", &state.grid);
    tooltip("Show the format's blocks when they are large enough (G)");
  }
}

void draw_status(Workspace& workspace, const std::string& probe) {
  // First, so that they stay under the cursor while a file opens.
  if (!workspace.state.is_live()) draw_file_steps(workspace);
  for (Worker* worker : workspace.cancellable_workers()) {
    if (!worker->busy()) continue;
    ImGui::ProgressBar(worker->progress(), {em(6), 0}, "");
    ImGui::SameLine();
    text(worker->label());
    ImGui::SameLine();
    if (ImGui::Button("Cancel")) worker->cancel();
    tooltip("Stop this job. Esc stops them all.");
    ImGui::SameLine();
    break;
  }
  ImGui::AlignTextToFramePadding();
  if (workspace.state.is_live()) {
    text(workspace.state.scene);
    ImGui::SameLine();
    return dim_text("   Up and Down change the format; press F1 for the keys");
  }
  const auto& subject = workspace.document.subject();
  if (subject) {
    draw_zoom(workspace);
    ImGui::SameLine();
  }
  if (!probe.empty() || !subject) return text(probe);
  text(printable(to_utf8(from_utf8(subject->name).filename())));
  ImGui::SameLine();
  dim_text(has_maps(*subject)
               ? fmt::format("{} {}", subject->images.size(), subject->images.size() == 1 ? "map" : "maps")
               : fmt::format("{}x{}", workspace.texture_size().width, workspace.texture_size().height));
  draw_description(workspace);
  ImGui::SameLine();
  dim_text("  Drop a file here, or press F1 for the keys");
}

void draw_notices(State& state, Area view) {
  const std::span<const Notice> notices = state.notices.all();
  if (notices.empty() || !state.screenshot.empty()) return;
  float strongest = 0;
  for (const Notice& notice : notices) strongest = std::max(strongest, notice.opacity());
  ImGui::SetNextWindowPos(to_imgui(view.corner + glm::vec2(view.size.x / 2, view.size.y - em(0.5F))),
                          ImGuiCond_Always, {0.5F, 1});
  ImGui::SetNextWindowBgAlpha(0.92F * strongest);
  ImGui::Begin("notices", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_AlwaysAutoResize |
                   ImGuiWindowFlags_NoFocusOnAppearing);
  ImGui::PushTextWrapPos(view.size.x * 0.7F);
  for (const Notice& notice : notices) {
    ImColor colour(notice.kind == Notice::Kind::error     ? error_colour
                   : notice.kind == Notice::Kind::warning ? warning_colour
                                                          : ImGui::GetColorU32(ImGuiCol_Text));
    colour.Value.w = notice.opacity();
    ImGui::PushStyleColor(ImGuiCol_Text, colour.Value);
    text(printable(notice.text));
    ImGui::PopStyleColor();
  }
  ImGui::PopTextWrapPos();
  const bool has_error = std::ranges::find(notices, Notice::Kind::error, &Notice::kind) != notices.end();
  if (has_error && ImGui::SmallButton("Dismiss")) state.notices.clear();
  ImGui::End();
}

void draw_help(State& state) {
  constexpr const char* title = "Keys and mouse";
  const bool opening = state.dialog == Dialog::help && !ImGui::IsPopupOpen(title);
  if (opening) ImGui::OpenPopup(title);
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  if (!ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove))
    return;
  const std::vector<std::vector<std::string_view>> columns{
      {"File", "Light"}, {"Scene"}, {"View"}, {"Side", "Maps"}, {"Tools"}};
  for (const std::vector<std::string_view>& menus : columns) {
    if (&menus != columns.data()) ImGui::SameLine(0, em(1.5F));
    const auto is_here = [&](const Action& action) { return std::ranges::count(menus, action.menu) > 0; };
    float keys_width = 0;
    for (const Action& action : actions()) {
      if (is_here(action))
        keys_width = std::max(keys_width, ImGui::CalcTextSize(action.key_name().c_str()).x);
    }
    ImGui::BeginGroup();
    for (const std::string_view menu : menus) {
      if (menu != menus[0]) ImGui::NewLine();
      text(menu);
      for (const Action& action : actions()) {
        if (action.menu != menu) continue;
        dim_text(action.key_name());
        ImGui::SameLine(keys_width + em(0.6F));
        text(action.label);
      }
    }
    ImGui::EndGroup();
  }
  ImGui::Separator();
  text(
      "Drag to pan or look around, with the right button to move the light, and the divider to wipe. The "
      "wheel zooms to the cursor. Ctrl+click a slider to type a value.");
  if (ImGui::Button("Close") ||
      (!opening && (is_key_pressed(GLFW_KEY_ESCAPE) || is_key_pressed(GLFW_KEY_F1)))) {
    state.dialog = Dialog::none;
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

}  // namespace wavetex::app
