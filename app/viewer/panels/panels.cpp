#include "app/viewer/panels/panels.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "app/viewer/panels/widgets.hpp"

namespace wavetex::app {

void Panels::draw_drawer(Workspace& workspace) {
  Drawer& drawer = workspace.state.drawer;
  constexpr std::array tabs{"Close", "Table", "Plots", "Inspect", "GLSL", "Demo", "Caches", "Tiles", "Maps"};
  for (int i = 1; i <= std::ssize(tabs); ++i) {
    const auto tab = static_cast<Drawer>(i % tabs.size());
    if (tab == Drawer::maps && !workspace.shows_maps()) continue;
    if (i > 1) ImGui::SameLine();
    if (choice_button(tabs[i % tabs.size()], drawer == tab)) drawer = tab;
  }
  ImGui::BeginChild("drawer");
  switch (drawer) {
    case Drawer::table: draw_table(workspace); break;
    case Drawer::plots: draw_plots(workspace); break;
    case Drawer::inspect: inspector_.draw(workspace); break;
    case Drawer::shader: draw_shader(workspace); break;
    case Drawer::demo: demo_.draw(workspace); break;
    case Drawer::caches: draw_caches(workspace); break;
    case Drawer::tiles: draw_tiles(workspace); break;
    case Drawer::maps: draw_maps(workspace); break;
    case Drawer::closed: break;
  }
  ImGui::EndChild();
}

void Panels::draw_controls(Workspace& workspace) {
  State& state = workspace.state;
  draw_menus(workspace);
  const glm::vec2 window(ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y);
  const float top = ImGui::GetFrameHeight();
  const float bar = ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().WindowPadding.y;
  const float left_width = std::max(window.x - em(22), 1.0F);
  const float look_bar = has_look_bar(workspace) ? bar - ImGui::GetStyle().WindowPadding.y : 0;
  const float between_bars = std::max(window.y - top - 2 * bar - look_bar, 2.0F);
  float drawer_height =
      state.drawer == Drawer::closed || state.is_live() ? 0 : std::floor(0.52F * between_bars);
  // A finished chart matters more than the tunnel.
  if (drawer_height > 0 && state.drawer == Drawer::demo && !workspace.demo.running() &&
      !workspace.demo.bars().empty())
    drawer_height = std::floor(std::min(0.9F * between_bars, em(37)));
  if (state.drawer == Drawer::maps && workspace.shows_maps())
    drawer_height = std::min(drawer_height, std::ceil(bar + maps_height(workspace)));
  const bool lists_files = state.file_list && !state.is_live() && !workspace.document.listing().paths.empty();
  const float list_width = lists_files ? std::floor(std::min(em(12), left_width / 3)) : 0;
  // On whole pixels, or the sides' pictures would be resampled.
  view_ = {{list_width, std::floor(top + bar + look_bar)},
           glm::floor(glm::vec2(left_width - list_width, between_bars - drawer_height))};

  fixed_window("toolbar", {{0, top}, {left_width, bar + look_bar}}, false, [&] {
    draw_toolbar(workspace);
    if (look_bar == 0) return;
    ImGui::SetCursorPosY(bar);
    ImGui::BeginChild("look");
    draw_look_bar(workspace);
    ImGui::EndChild();
  });
  if (lists_files)
    fixed_window("files", {{0, view_.corner.y}, {list_width, view_.size.y}}, false,
                 [&] { draw_file_list(workspace); });
  fixed_window("sides", {{left_width, top}, {window.x - left_width, window.y - top}}, true,
               [&] { state.is_live() ? draw_live_controls(workspace) : draw_sides(workspace); });
  if (drawer_height > 0)
    fixed_window("drawer", {{0, window.y - bar - drawer_height}, {left_width, drawer_height}}, false,
                 [&] { draw_drawer(workspace); });
  fixed_window("status", {{0, window.y - bar}, {left_width, bar}}, false,
               [&] { draw_status(workspace, probe_); });
  file_dialog_.draw(workspace);
  draw_help(state);
  state.active = std::min(state.active, state.shown_sides() - 1);
  workspace.set_pane(pane_size(state, view_.size));
}

void Panels::draw_view(Workspace& workspace) {
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  ImGui::SetNextWindowBgAlpha(0);
  fixed_window("view", view_, false, [&] { probe_ = draw_pictures(workspace, view_); });
  ImGui::PopStyleVar();
  draw_notices(workspace.state, view_);
}

}  // namespace wavetex::app
