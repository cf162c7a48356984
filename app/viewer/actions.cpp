#include "app/viewer/actions.hpp"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "app/viewer/material_operations.hpp"
#include "app/viewer/operations.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::app {
namespace {

constexpr int control = GLFW_MOD_CONTROL;
constexpr int shift = GLFW_MOD_SHIFT;

template <class Enum>
void cycle(Enum& value, int count) {
  value = static_cast<Enum>((static_cast<int>(value) + 1) % count);
}

Action anywhere(Action action) {
  action.anywhere = true;
  return action;
}

Action match(std::string label, KeyPress press, Matcher::By by) {
  return {"Side", std::move(label), press, [by](Workspace& w) { w.matcher.start(by, w.state, w.sides); }};
}

Action decode(std::string label, KeyPress press, Decode when) {
  return {"Side", std::move(label), press, [when](Workspace& w) { toggle_decode(w, when); },
          [when](const State& state) { return state.sides[state.active].decoding.when == when; }};
}

Action toggle(std::string_view menu, std::string label, KeyPress press, bool State::*flag) {
  return {menu, std::move(label), press, [flag](Workspace& w) { w.state.*flag = !(w.state.*flag); },
          [flag](const State& state) { return state.*flag; }};
}

Action open_dialog(std::string_view menu, std::string label, KeyPress press, Dialog dialog) {
  return {menu, std::move(label), press, [dialog](Workspace& w) { w.state.dialog = dialog; }};
}

Action open_drawer(std::string label, int key, Drawer drawer) {
  return {"Tools",
          std::move(label),
          {key},
          [drawer](Workspace& w) { w.state.drawer = w.state.drawer == drawer ? Drawer::closed : drawer; },
          [drawer](const State& state) { return state.drawer == drawer; }};
}

void add_file_actions(std::vector<Action>& all) {
  all.insert(
      all.end(),
      {
          anywhere(open_dialog("File", "Open", {GLFW_KEY_O, control}, Dialog::open)),
          {"File", "Next file", {GLFW_KEY_RIGHT}, [](Workspace& w) { w.document.step(w.state, 1); }},
          {"File", "Previous file", {GLFW_KEY_LEFT}, [](Workspace& w) { w.document.step(w.state, -1); }},
          toggle("File", "File list", {GLFW_KEY_L, control}, &State::file_list),
          {"File", "Next face", {GLFW_KEY_H}, step_face},
          {"File", "Next layer", {GLFW_KEY_J}, step_layer},
          {"File", "Reload", {GLFW_KEY_F5}, reload},
          {"File", "Save texture", {GLFW_KEY_S, control}, ask_where_to_save},
          {"File", "Save all maps", {GLFW_KEY_A, control}, ask_where_to_save_all},
          {"File", "Export for an engine", {GLFW_KEY_X, control}, ask_where_to_export},
          {"File", "Save the demo's chart", {GLFW_KEY_D, control}, ask_where_to_save_chart},
          anywhere(
              open_dialog("File", "Save screenshot", {GLFW_KEY_S, control | shift}, Dialog::save_screenshot)),
          anywhere({"File", "Copy command line", {GLFW_KEY_C, control}, copy_command}),
          anywhere({"File", "Quit", {GLFW_KEY_Q, control}, [](Workspace& w) { w.state.quit = true; }}),
      });
}

void add_scene_actions(std::vector<Action>& all) {
  const std::size_t first = all.size();
  for (int i = 0; i < std::ssize(scenes()); ++i) {
    const std::string_view name = scenes()[i].name;
    all.push_back({"Scene",
                   std::string(name),
                   {GLFW_KEY_0 + (i + 1) % 10, control},
                   [name](Workspace& w) { show_scene(w.state, name); },
                   [name](const State& s) { return s.scene == name; }});
  }
  all.insert(all.end(),
             {
                 toggle("Scene", "Pause", {GLFW_KEY_SPACE}, &State::paused),
                 {"Scene",
                  "Faster",
                  {GLFW_KEY_PERIOD},
                  [](Workspace& w) { w.state.speed = std::min(w.state.speed * 1.5F, 8.0F); }},
                 {"Scene",
                  "Slower",
                  {GLFW_KEY_COMMA},
                  [](Workspace& w) { w.state.speed = std::max(w.state.speed / 1.5F, 0.1F); }},
                 {"Scene",
                  "Zoom in",
                  {GLFW_KEY_EQUAL},
                  [](Workspace& w) { w.state.camera.zoom = std::min(w.state.camera.zoom * 2, 4096.0); }},
                 {"Scene",
                  "Zoom out",
                  {GLFW_KEY_MINUS},
                  [](Workspace& w) { w.state.camera.zoom = std::max(w.state.camera.zoom / 2, 0.05); }},
                 {"Scene", "Reset camera", {GLFW_KEY_0}, [](Workspace& w) { reset_view(w.state.camera); }},
             });
  for (Action& action : std::span(all).subspan(first)) action.anywhere = true;
  all.push_back({"Scene", "One texel a pixel", {GLFW_KEY_Z}, [](Workspace& w) { show_texels(w, 1); }});
  all.push_back({"Scene", "Jump to worst region", {GLFW_KEY_W}, jump_to_worst});
}

void add_view_actions(std::vector<Action>& all) {
  constexpr std::array labels{"Wipe",           "Side by side",  "Four up", "Flip", "Amplified difference",
                              "Error heat map", "FLIP error map"};
  for (int i = 0; i < std::ssize(labels); ++i) {
    const auto mode = static_cast<ViewMode>(i);
    const bool is_live_too = mode == ViewMode::wipe || mode == ViewMode::flip || mode == ViewMode::difference;
    all.push_back({"View",
                   labels[i],
                   {GLFW_KEY_1 + i},
                   [mode](Workspace& w) {
                     if (w.state.is_live()) {
                       w.state.live_view = live_view_for(mode);
                     } else {
                       w.state.mode = mode;
                     }
                   },
                   [=](const State& s) {
                     return s.is_live() ? is_live_too && s.live_view == live_view_for(mode) : s.mode == mode;
                   },
                   is_live_too});
  }
  all.insert(all.end(),
             {
                 {"View", "Next channel", {GLFW_KEY_C}, [](Workspace& w) { cycle(w.state.channel, 6); }},
                 {"View",
                  "Next filter",
                  {GLFW_KEY_N},
                  [](Workspace& w) { cycle(w.state.filtering, static_cast<int>(filtering_names.size())); }},
                 toggle("View", "Blend in linear light", {GLFW_KEY_N, shift}, &State::linear_light),
                 anywhere({"View", "Next overlay", {GLFW_KEY_O}, step_overlay}),
                 {"View",
                  "Smaller mip",
                  {GLFW_KEY_PAGE_DOWN},
                  [](Workspace& w) {
                    w.state.mip = std::min(w.state.mip + 1, full_level_count(w.texture_size()) - 1);
                  }},
                 {"View",
                  "Larger mip",
                  {GLFW_KEY_PAGE_UP},
                  [](Workspace& w) { w.state.mip = std::max(w.state.mip - 1, 0); }},
                 {"View", "Tile", {GLFW_KEY_R}, toggle_tiling, [](const State& s) { return s.camera.tiled; }},
                 {"View", "Alpha test", {GLFW_KEY_A}, toggle_alpha_test},
                 toggle("View", "Block grid", {GLFW_KEY_G}, &State::grid),
                 toggle("View", "Magnifier", {GLFW_KEY_M}, &State::magnifier),
                 toggle("View", "Headline", {GLFW_KEY_H, shift}, &State::headline),
                 toggle("View", "All figures", {GLFW_KEY_F, shift}, &State::all_figures),
             });
}

void add_light_actions(std::vector<Action>& all) {
  const auto move = [](std::string label, int key, glm::vec2 direction) {
    return Action{
        "Light", std::move(label), {key, shift}, [direction](Workspace& w) { step_light(w, direction); }};
  };
  const auto expose = [](std::string label, int key, int direction) {
    return anywhere({"Light", std::move(label), {key, shift}, [direction](Workspace& w) {
                       step_exposure(w.state.camera, direction);
                     }});
  };
  all.insert(
      all.end(),
      {
          move("Light to the left", GLFW_KEY_LEFT, {-1, 0}),
          move("Light to the right", GLFW_KEY_RIGHT, {1, 0}),
          move("Light up", GLFW_KEY_UP, {0, -1}),
          move("Light down", GLFW_KEY_DOWN, {0, 1}),
          expose("Brighter", GLFW_KEY_EQUAL, 1),
          expose("Darker", GLFW_KEY_MINUS, -1),
          anywhere({"Light",
                    "Next tone map",
                    {GLFW_KEY_T, control},
                    [](Workspace& w) {
                      cycle(w.state.camera.tone_map, static_cast<int>(tone_map_names.size()));
                    }}),
          anywhere({"Light",
                    "Reset light",
                    {GLFW_KEY_0, shift},
                    [](Workspace& w) { reset_light(w.state.camera); }}),
          open_dialog("Light", "Open a panorama", {GLFW_KEY_E, control}, Dialog::open_environment),
          {"Light", "Generated sky", {GLFW_KEY_E, shift}, [](Workspace& w) { set_environment(w, {}); }},
      });
}

void add_map_actions(std::vector<Action>& all) {
  all.insert(all.end(),
             {
                 {"Maps",
                  "List of maps",
                  {GLFW_KEY_M, control},
                  toggle_map_list,
                  [](const State& s) { return s.drawer == Drawer::maps; }},
                 {"Maps", "Next map", {GLFW_KEY_DOWN, control}, [](Workspace& w) { step_map(w, 1); }},
                 {"Maps", "Previous map", {GLFW_KEY_UP, control}, [](Workspace& w) { step_map(w, -1); }},
                 {"Maps",
                  "Show it alone",
                  {GLFW_KEY_V, shift},
                  toggle_map_alone,
                  [](const State& s) { return s.camera.image_alone; }},
                 {"Maps",
                  "Set its format alone",
                  {GLFW_KEY_V},
                  toggle_editing_one_map,
                  [](const State& s) { return s.edits_one_map; }},
                 {"Maps",
                  "Pack to one target",
                  {GLFW_KEY_P, control},
                  toggle_packing,
                  [](const State& s) { return s.sides[s.active].packing.has_value(); }},
                 {"Maps", "Ball, cube or plane", {GLFW_KEY_G, shift}, step_solid},
             });
}

std::vector<Action> make_actions() {
  std::vector<Action> all;
  add_file_actions(all);
  add_scene_actions(all);
  add_view_actions(all);
  add_light_actions(all);
  add_map_actions(all);
  all.insert(
      all.end(),
      {
          {"Side",
           "Flip to next side",
           {GLFW_KEY_F},
           [](Workspace& w) { w.state.active = (w.state.active + 1) % w.state.shown_sides(); }},
          {"Side", "Swap A and B", {GLFW_KEY_X}, swap_sides},
          anywhere({"Side", "Next format", {GLFW_KEY_DOWN}, [](Workspace& w) { step_format(w, 1); }}),
          anywhere({"Side", "Previous format", {GLFW_KEY_UP}, [](Workspace& w) { step_format(w, -1); }}),
          {"Side",
           "Show the original",
           {GLFW_KEY_U},
           [](Workspace& w) { choose_format(w.state, w.state.active, Spec()); }},
          {"Side", "Raise rate control", {GLFW_KEY_RIGHT_BRACKET}, [](Workspace& w) { step_rate(w, 1); }},
          {"Side", "Lower rate control", {GLFW_KEY_LEFT_BRACKET}, [](Workspace& w) { step_rate(w, -1); }},
          decode("Decode on load", {GLFW_KEY_L}, Decode::load),
          decode("Decode through the tile cache", {GLFW_KEY_L, shift}, Decode::cache),
          match("Match size", {GLFW_KEY_S}, Matcher::By::size),
          match("Match quality", {GLFW_KEY_Q}, Matcher::By::psnr),
          match("Match FLIP", {GLFW_KEY_Q, shift}, Matcher::By::flip),
          anywhere({"Side", "Retry", {GLFW_KEY_ENTER}, retry}),
          open_drawer("Table and budget", GLFW_KEY_T, Drawer::table),
          {"Tools", "Measure again", {GLFW_KEY_T, shift}, measure_again},
          {"Tools", "Type a budget", {GLFW_KEY_B, control}, type_budget},
          {"Tools", "Find the best format", {GLFW_KEY_B}, find_best},
          {"Tools", "Show the best format", {GLFW_KEY_B, shift}, show_best},
          open_drawer("Plots", GLFW_KEY_P, Drawer::plots),
          {"Tools",
           "Next plot",
           {GLFW_KEY_P, shift},
           [](Workspace& w) {
             if (std::exchange(w.state.drawer, Drawer::plots) == Drawer::plots) cycle(w.state.plot, 3);
           }},
          open_drawer("Inspect", GLFW_KEY_I, Drawer::inspect),
          open_drawer("GLSL", GLFW_KEY_E, Drawer::shader),
          open_drawer("Tile cache", GLFW_KEY_Y, Drawer::tiles),
          toggle("Tools", "Tint the tile cache's misses", {GLFW_KEY_Y, shift}, &State::tint_misses),
          open_drawer("Cache simulator", GLFW_KEY_K, Drawer::caches),
          anywhere({"Tools", "Fill-rate demo", {GLFW_KEY_D}, toggle_demo}),
          anywhere({"Tools", "Cancel and dismiss", {GLFW_KEY_ESCAPE}, cancel_or_dismiss}),
          anywhere(open_dialog("Help", "Keys and mouse", {GLFW_KEY_F1}, Dialog::help)),
      });
  return all;
}

}  // namespace

void Action::run(Workspace& workspace) const {
  State& state = workspace.state;
  if (!is_available(state))
    return state.notices.warn(label + " works only in the scenes that compare formats side by side");
  try {
    perform(workspace);
  } catch (const Error& error) {
    state.notices.error(error.what());
  }
}

std::string Action::key_name() const {
  const std::map<int, std::string> names{{GLFW_KEY_SPACE, "Space"},
                                         {GLFW_KEY_LEFT, "Left"},
                                         {GLFW_KEY_RIGHT, "Right"},
                                         {GLFW_KEY_UP, "Up"},
                                         {GLFW_KEY_DOWN, "Down"},
                                         {GLFW_KEY_PAGE_UP, "Page Up"},
                                         {GLFW_KEY_PAGE_DOWN, "Page Down"},
                                         {GLFW_KEY_ESCAPE, "Esc"},
                                         {GLFW_KEY_ENTER, "Enter"},
                                         {GLFW_KEY_F1, "F1"},
                                         {GLFW_KEY_F5, "F5"}};
  const std::string key =
      names.contains(press.key) ? names.at(press.key) : std::string(1, static_cast<char>(press.key));
  return std::string((press.modifiers & control) != 0 ? "Ctrl+" : "") +
         ((press.modifiers & shift) != 0 ? "Shift+" : "") + key;
}

std::span<const Action> actions() {
  static const std::vector<Action> all = make_actions();
  return all;
}

}  // namespace wavetex::app
