#include "app/viewer/actions.hpp"

#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include <cmath>

#include "app/viewer/reproduce.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "renderer/scenes/flat.hpp"

namespace wavetex::app {
namespace {

constexpr int control = GLFW_MOD_CONTROL;
constexpr int shift = GLFW_MOD_SHIFT;

template <class Enum>
void cycle(Enum& value, int count) {
  value = static_cast<Enum>((static_cast<int>(value) + 1) % count);
}

void step_live_format(State& state, int direction) {
  if (find_scene(state.scene).kind == SceneKind::streaming) {
    state.streaming.format = static_cast<StreamFormat>(modulo(
        static_cast<int>(state.streaming.format) + direction, static_cast<int>(stream_format_names.size())));
    return;
  }
  // One past the list stands for uncompressed.
  const int count = static_cast<int>(realtime_formats.size());
  const int next = modulo(static_cast<int>(std::ranges::find(realtime_formats, state.encoding.spec.name()) -
                                           realtime_formats.begin()) +
                              direction,
                          count + 1);
  state.encoding.spec = next == count ? Spec() : Spec(realtime_formats[next]);
}

void step_format(State& state, int direction) {
  if (state.is_live()) return step_live_format(state, direction);
  SideSettings& side = state.sides[state.active];
  const auto index = static_cast<int>(&format_of(side.spec) - formats().data());
  side = {Spec(formats()[modulo(index + direction, static_cast<int>(formats().size()))].name)};
}

void step_rate(State& state, int direction) {
  SideSettings& side = state.sides[state.active];
  const Parameter* rate = rate_control_of(side.spec);
  if (!rate) return state.notify(side.spec.name() + " has no rate control");
  const double now = side.spec.number(rate->name);
  const double next = rate->name == "psnr" ? now + direction : std::max(now, 0.1) * std::pow(1.25, direction);
  side.spec = side.spec.with(rate->name, fmt::format("{:.3g}", std::clamp(next, rate->min, rate->max)));
  side.as_stored = false;
}

void step_overlay(Workspace& workspace) {
  if (workspace.state.is_live()) {
    workspace.state.encoding.show_blocks = !workspace.state.encoding.show_blocks;
    return;
  }
  const std::vector<std::string> titles = overlay_titles(workspace);
  auto next = std::find(titles.begin(), titles.end(), workspace.state.overlay);
  next = next == titles.end() ? titles.begin() : next + 1;
  workspace.state.overlay = next == titles.end() ? "" : *next;
}

void show_texels(Workspace& workspace, double pixels_per_texel) {
  if (workspace.state.scene != "flat") show_scene(workspace.state, "flat");
  workspace.state.camera.zoom = pixels_per_texel * unit_zoom(workspace.texture_size(), workspace.pane);
}

void jump_to_worst(Workspace& workspace) {
  const auto& findings = workspace.active_side().findings();
  if (!findings) return;
  show_texels(workspace, 10);
  workspace.state.camera.centre = glm::dvec2(findings->worst_region[0], findings->worst_region[1]) /
                                  glm::dvec2(workspace.texture_size().width, workspace.texture_size().height);
}

void copy_command(Workspace& workspace) {
  const std::string command = reproducing_command(workspace.state, workspace.document.opened());
  glfwSetClipboardString(nullptr, command.c_str());
  workspace.state.notify("Copied: " + command);
}

void cancel_or_dismiss(Workspace& workspace) {
  if (workspace.demo.running()) workspace.demo.stop(workspace.state);
  for (Worker* worker : workspace.workers()) worker->cancel();
  workspace.state.notices.clear();
}

void toggle_demo(Workspace& workspace) {
  if (workspace.demo.running()) return workspace.demo.stop(workspace.state);
  if (workspace.document.subject())
    workspace.demo.start(workspace.state, workspace.document.subject()->images[0]->image);
}

/// The other side's figures, or null after a notice that says why the active side cannot follow them.
const Trial* trial_to_match(Workspace& workspace) {
  State& state = workspace.state;
  const auto& findings = workspace.sides[state.active ^ 1].findings();
  if (!is_tunable(state.sides[state.active].spec)) {
    state.notify(state.sides[state.active].spec.name() + " has one size; choose the other side to match it");
  } else if (findings) {
    return findings->trials.data();
  }
  return nullptr;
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
          open_dialog("File", "Open", {GLFW_KEY_O, control}, Dialog::open),
          {"File", "Next file", {GLFW_KEY_RIGHT}, [](Workspace& w) { w.document.step(w.state, 1); }},
          {"File", "Previous file", {GLFW_KEY_LEFT}, [](Workspace& w) { w.document.step(w.state, -1); }},
          {"File", "Reload", {GLFW_KEY_F5}, [](Workspace& w) { w.state.opening = w.document.opened(); }},
          open_dialog("File", "Save texture", {GLFW_KEY_S, control}, Dialog::save_texture),
          open_dialog("File", "Save screenshot", {GLFW_KEY_S, control | shift}, Dialog::save_screenshot),
          {"File", "Copy command line", {GLFW_KEY_C, control}, copy_command},
          {"File", "Quit", {GLFW_KEY_Q, control}, [](Workspace& w) { w.state.quit = true; }},
      });
}

void add_scene_actions(std::vector<Action>& all) {
  for (int i = 0; i < std::ssize(scenes()); ++i) {
    const std::string_view name = scenes()[i].name;
    all.push_back({"Scene",
                   std::string(name),
                   {GLFW_KEY_1 + i, control},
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
                 {"Scene",
                  "Reset camera",
                  {GLFW_KEY_0},
                  [](Workspace& w) {
                    w.state.camera = {.time = w.state.camera.time, .tiled = w.state.camera.tiled};
                  }},
                 {"Scene", "One texel a pixel", {GLFW_KEY_Z}, [](Workspace& w) { show_texels(w, 1); }},
                 {"Scene", "Jump to worst region", {GLFW_KEY_W}, jump_to_worst},
             });
}

void add_view_actions(std::vector<Action>& all) {
  constexpr std::array labels{"Wipe", "Side by side",         "Four up",
                              "Flip", "Amplified difference", "Error heat map"};
  for (int i = 0; i < std::ssize(labels); ++i) {
    const auto mode = static_cast<ViewMode>(i);
    all.push_back({"View",
                   labels[i],
                   {GLFW_KEY_1 + i},
                   [mode](Workspace& w) { w.state.mode = mode; },
                   [mode](const State& s) { return s.mode == mode; }});
  }
  all.insert(all.end(),
             {
                 {"View", "Next channel", {GLFW_KEY_C}, [](Workspace& w) { cycle(w.state.channel, 6); }},
                 {"View", "Next filter", {GLFW_KEY_N}, [](Workspace& w) { cycle(w.state.filtering, 3); }},
                 {"View", "Next overlay", {GLFW_KEY_O}, step_overlay},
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
                 {"View",
                  "Tile",
                  {GLFW_KEY_R},
                  [](Workspace& w) { w.state.camera.tiled = !w.state.camera.tiled; },
                  [](const State& s) { return s.camera.tiled; }},
                 toggle("View", "Block grid", {GLFW_KEY_G}, &State::grid),
                 toggle("View", "Magnifier", {GLFW_KEY_M}, &State::magnifier),
             });
}

std::vector<Action> make_actions() {
  std::vector<Action> all;
  add_file_actions(all);
  add_scene_actions(all);
  add_view_actions(all);
  all.insert(all.end(),
             {
                 {"Side",
                  "Flip to next side",
                  {GLFW_KEY_F},
                  [](Workspace& w) { w.state.active = (w.state.active + 1) % w.state.shown_sides(); }},
                 {"Side",
                  "Swap A and B",
                  {GLFW_KEY_X},
                  [](Workspace& w) { std::swap(w.state.sides[0], w.state.sides[1]); }},
                 {"Side", "Next format", {GLFW_KEY_DOWN}, [](Workspace& w) { step_format(w.state, 1); }},
                 {"Side", "Previous format", {GLFW_KEY_UP}, [](Workspace& w) { step_format(w.state, -1); }},
                 {"Side",
                  "Show the original",
                  {GLFW_KEY_U},
                  [](Workspace& w) { w.state.sides[w.state.active] = {}; }},
                 {"Side",
                  "Raise rate control",
                  {GLFW_KEY_RIGHT_BRACKET},
                  [](Workspace& w) { step_rate(w.state, 1); }},
                 {"Side",
                  "Lower rate control",
                  {GLFW_KEY_LEFT_BRACKET},
                  [](Workspace& w) { step_rate(w.state, -1); }},
                 {"Side",
                  "Decode on load",
                  {GLFW_KEY_L},
                  [](Workspace& w) { w.state.sides[w.state.active].decode_on_load ^= true; },
                  [](const State& s) { return s.sides[s.active].decode_on_load; }},
                 {"Side", "Match size", {GLFW_KEY_S}, match_size_of_other},
                 {"Side", "Match quality", {GLFW_KEY_Q}, match_quality_of_other},
                 open_drawer("Table and budget", GLFW_KEY_T, Drawer::table),
                 open_drawer("Plots", GLFW_KEY_P, Drawer::plots),
                 open_drawer("Inspect", GLFW_KEY_I, Drawer::inspect),
                 open_drawer("GLSL", GLFW_KEY_E, Drawer::shader),
                 open_drawer("Cache simulator", GLFW_KEY_K, Drawer::caches),
                 {"Tools", "Fill-rate demo", {GLFW_KEY_D}, toggle_demo},
                 {"Tools", "Cancel and dismiss", {GLFW_KEY_ESCAPE}, cancel_or_dismiss},
                 open_dialog("Help", "Keys and mouse", {GLFW_KEY_F1}, Dialog::help),
             });
  return all;
}

}  // namespace

std::string Action::key_name() const {
  const std::map<int, std::string> names{{GLFW_KEY_SPACE, "Space"},
                                         {GLFW_KEY_LEFT, "Left"},
                                         {GLFW_KEY_RIGHT, "Right"},
                                         {GLFW_KEY_UP, "Up"},
                                         {GLFW_KEY_DOWN, "Down"},
                                         {GLFW_KEY_PAGE_UP, "Page Up"},
                                         {GLFW_KEY_PAGE_DOWN, "Page Down"},
                                         {GLFW_KEY_ESCAPE, "Esc"},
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

void match_size_of_other(Workspace& workspace) {
  SideSettings& side = workspace.state.sides[workspace.state.active];
  if (const Trial* other = trial_to_match(workspace)) side = {match_size(side.spec, other->bpp)};
}

void match_quality_of_other(Workspace& workspace) {
  const Trial* other = trial_to_match(workspace);
  if (!other) return;
  const int side = workspace.state.active;
  workspace.errands.start(
      "Matching quality", [side, spec = workspace.state.sides[side].spec, psnr = other->fidelity.psnr,
                           source = workspace.document.subject()->images[0]](const Worker::Link& link) {
        EncodeOptions options = link.encode_options(*source);
        options.on_warning = nullptr;
        link.deliver([side, matched = match_quality(source->image, spec, psnr, options)](State& state) {
          state.sides[side] = {matched};
        });
      });
}

std::vector<std::string> overlay_titles(const Workspace& workspace) {
  std::vector<std::string> titles;
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    const auto& findings = workspace.sides[i].findings();
    if (!findings) continue;
    for (const Picture& picture : findings->inspections[0].pictures) {
      if (picture.cell.area() > 0 && std::find(titles.begin(), titles.end(), picture.title) == titles.end())
        titles.push_back(picture.title);
    }
  }
  return titles;
}

void show_scene(State& state, std::string_view name) {
  state.scene = name;
  state.streaming.generated_size.reset();
  state.notices.clear();
  state.camera = {.tiled = state.camera.tiled};
}

void save_active_texture(Workspace& workspace, const std::filesystem::path& path) {
  const auto& encoding = workspace.active_side().encoding();
  if (!encoding || std::ssize(encoding->textures) <= workspace.state.image)
    return workspace.state.notify("There is no texture to save yet", true);
  workspace.errands.start(
      "Saving", [path, texture = encoding->textures[workspace.state.image]](const Worker::Link& link) {
        const Container* container = container_named(extension_of(path));
        if (container && !container->holds_mips) {
          save_texture(path, {texture->spec, texture->size, texture->colour_space, {texture->levels[0]}});
        } else {
          save_texture(path, *texture);
        }
        link.deliver([text = fmt::format("Saved {} as {}", texture->spec.text(), to_utf8(path))](
                         State& state) { state.notify(text); });
      });
}

}  // namespace wavetex::app
