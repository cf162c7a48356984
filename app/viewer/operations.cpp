#include "app/viewer/operations.hpp"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <optional>
#include <utility>

#include "app/viewer/jobs/saving.hpp"
#include "app/viewer/material_operations.hpp"
#include "app/viewer/state/reproduce.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "renderer/scenes/flat.hpp"

namespace wavetex::app {
namespace {

void step_live_format(State& state, int direction) {
  if (find_scene(state.scene).kind == SceneKind::streaming) {
    state.streaming.format = static_cast<StreamFormat>(modulo(
        static_cast<int>(state.streaming.format) + direction, static_cast<int>(stream_format_names.size())));
    return;
  }
  const std::vector<std::string_view> names = dynamic_formats(draws_in_hdr(state.scene));
  EncodingSettings& settings = state.scene_encoding();
  const auto index = static_cast<int>(std::ranges::find(names, settings.spec.name()) - names.begin());
  settings.spec = Spec(names[modulo(index + direction, static_cast<int>(names.size()))]);
  if (settings.route == EncodeRoute::fragment && !format_of(settings.spec).has_fragment_encoder)
    settings.route = EncodeRoute::compute;
}

/// Shows the table, on the open picture. False if there is none yet.
bool open_survey(Workspace& workspace) {
  if (!workspace.document.subject()) return false;
  workspace.state.drawer = Drawer::table;
  workspace.survey.follow(workspace.baseline, workspace.state.camera.image);
  return workspace.survey.has_picture();
}

}  // namespace

void step_format(Workspace& workspace, int direction) {
  State& state = workspace.state;
  if (state.is_live()) return step_live_format(state, direction);
  auto index = static_cast<int>(&format_of(edited_spec(state, state.active)) - formats().data());
  const auto next = [&] {
    return Spec(formats()[modulo(index += direction, static_cast<int>(formats().size()))].name);
  };
  Spec spec = next();
  while (!can_show(spec, workspace.edited_source())) spec = next();
  choose_format(state, state.active, preferring_shared_mips(spec));
}

void step_rate(Workspace& workspace, int direction) {
  State& state = workspace.state;
  if (edits_packing(state, state.active)) return step_target(workspace, direction);
  if (edited_file(state, state.active, workspace.document.subject().get()))
    return state.notices.warn("The file as it is has no rate control");
  const Spec& spec = edited_spec(state, state.active);
  const Parameter* rate = rate_control_of(spec);
  if (!rate) return state.notices.warn(spec.name() + " has no rate control");
  const double now = spec.number(rate->name);
  const double next = rate->name == "psnr" ? now + direction : std::max(now, 0.1) * std::pow(1.25, direction);
  tune_format(state, state.active,
              spec.with(rate->name, fmt::format("{:.3g}", std::clamp(next, rate->min, rate->max))));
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
  State& state = workspace.state;
  if (state.scene != "flat") show_scene(state, "flat");
  state.camera.zoom =
      pixels_per_texel * unit_zoom(flat_size(state, workspace.texture_size()), workspace.pane);
  if (pixels_per_texel == 1) workspace.held_zoom = state.camera.zoom;
}

void jump_to_worst(Workspace& workspace) {
  const Findings* findings = workspace.active_side().measured();
  if (!findings || !workspace.active_side().is_finished()) return;
  show_texels(workspace, 10);
  const auto [x, y] =
      findings->worst_regions[chosen_image(workspace.state, *workspace.active_side().encoding()->subject)];
  workspace.state.camera.centre =
      glm::dvec2(x, y) / glm::dvec2(workspace.texture_size().width, workspace.texture_size().height);
}

void copy_command(Workspace& workspace) {
  Extent window;
  glfwGetWindowSize(glfwGetCurrentContext(), &window.width, &window.height);
  const std::string command = reproducing_command(workspace.state, workspace.document.opened(), window);
  glfwSetClipboardString(nullptr, command.c_str());
  workspace.state.notices.confirm("Copied: " + command);
}

void cancel_or_dismiss(Workspace& workspace) {
  workspace.demo.stop(workspace.state);
  for (Worker* worker : workspace.cancellable_workers()) worker->cancel();
  workspace.state.notices.clear();
}

void reload(Workspace& workspace) {
  Opening opening = workspace.document.opened();
  opening.keep_sides = opening.keep_scene = true;
  workspace.state.opening = std::move(opening);
}

void step_face(Workspace& workspace) {
  const auto& subject = workspace.document.subject();
  if (!subject || subject->faces == 1) return workspace.state.notices.warn("This file is not a cube map");
  State& state = workspace.state;
  const int next = (workspace.document.opened().load.face + 1) % subject->faces;
  if (find_scene(state.scene).cast == Cast::cube) show_scene(state, "flat");
  reload(workspace);
  state.opening->load.face = next;
}

void step_layer(Workspace& workspace) {
  const auto& subject = workspace.document.subject();
  if (!subject || subject->layers == 1)
    return workspace.state.notices.warn("This file is neither an array nor a volume");
  reload(workspace);
  workspace.state.opening->load.layer = (workspace.state.opening->load.layer + 1) % subject->layers;
}

void toggle_alpha_test(Workspace& workspace) {
  const auto& subject = workspace.document.subject();
  if (!subject) return;
  const Alpha alpha = subject->images[0]->description.alpha.value_or(Alpha::none);
  if (alpha == Alpha::none || has_maps(*subject)) {
    workspace.state.notices.warn(has_maps(*subject) ? "A material is always drawn with its own alpha test"
                                                    : "This picture has no alpha to test");
  } else if (alpha == Alpha::cutout) {
    workspace.state.alpha_test = !workspace.state.alpha_test;
  } else {
    workspace.state.alpha_test = true;
    reload(workspace);
    workspace.state.opening->overrides.alpha = Alpha::cutout;
    workspace.state.notices.confirm("Alpha is now taken as a cut-out");
  }
}

void ask_where_to_save(Workspace& workspace) {
  // A job that is still running may well end before the name is typed.
  if (std::string obstacle = obstacle_to_saving(workspace);
      !obstacle.empty() && workspace.active_side().is_stopped())
    return workspace.state.notices.error(std::move(obstacle));
  workspace.state.dialog = Dialog::save_texture;
}

void ask_where_to_export(Workspace& workspace) {
  if (std::string obstacle = obstacle_to_exporting(workspace); !obstacle.empty())
    return workspace.state.notices.warn(std::move(obstacle));
  workspace.state.dialog = Dialog::export_shader;
}

void ask_where_to_save_chart(Workspace& workspace) {
  if (workspace.demo.bars().empty())
    return workspace.state.notices.warn("There is no chart yet; D runs the fill-rate demo");
  workspace.state.dialog = Dialog::save_chart;
}

void swap_sides(Workspace& workspace) {
  workspace.demo.stop(workspace.state);
  std::swap(workspace.state.sides[0], workspace.state.sides[1]);
}

void toggle_decode(Workspace& workspace, Decode when) {
  const Side& side = workspace.active_side();
  if (side.is_finished() && std::ranges::none_of(side.encoding()->textures, [](const auto& texture) {
        return is_decoded_in_shader(texture->spec);
      }))
    return workspace.state.notices.warn(side.title() +
                                        " is sampled by the driver, so there is nothing to decode");
  Decode& chosen = workspace.state.sides[workspace.state.active].decoding.when;
  chosen = chosen == when ? Decode::sample : when;
}

void retry(Workspace& workspace) {
  for (Side& side : workspace.sides) side.retry();
  workspace.original.retry();
  workspace.baseline.retry();
  workspace.live.retry();
}

void toggle_tiling(Workspace& workspace) {
  constexpr double with_neighbours = 0.5;
  State& state = workspace.state;
  Camera& camera = state.camera;
  if (state.scene != "flat") {
    show_scene(state, "flat");
    camera.tiled = false;
  }
  camera.tiled = !camera.tiled;
  if (!camera.tiled) {
    camera.centre = glm::fract(camera.centre);
    if (camera.zoom == with_neighbours) camera.zoom = 1;
  } else if (camera.zoom <= 1) {
    camera.zoom = std::min(camera.zoom, with_neighbours);
  } else {
    // The nearest corner goes left of the centre, where the wipe's divider would hide its seam.
    const FlatMapping mapping = workspace.mapping();
    camera.centre =
        glm::round(camera.centre) + glm::dvec2(0.25 * workspace.pane.width * mapping.uv_per_pixel.x, 0);
  }
}

void toggle_demo(Workspace& workspace) {
  if (workspace.demo.running()) return workspace.demo.stop(workspace.state);
  if (workspace.document.subject()) workspace.demo.start(workspace.state, workspace.document.subject());
}

void type_budget(Workspace& workspace) { workspace.state.budget.wants_focus = open_survey(workspace); }

void find_best(Workspace& workspace) {
  if (!open_survey(workspace)) return;
  using Limit = BudgetChoice::Limit;
  const BudgetChoice& choice = workspace.state.budget;
  const double amount = choice.amounts[static_cast<int>(choice.limit)];
  Budget budget{.family = choice.family};
  if (choice.limit == Limit::gpu_memory) budget.gpu_bytes = 1024 * amount;
  if (choice.limit == Limit::file) budget.file_bytes = 1024 * amount;
  if (choice.limit == Limit::psnr) budget.psnr = amount;
  if (choice.limit == Limit::flip) budget.flip = amount;
  workspace.survey.pick(budget);
}

void show_best(Workspace& workspace) {
  if (!open_survey(workspace)) return;
  const std::optional<Verdict> best = workspace.survey.verdict();
  if (!best) return workspace.state.notices.warn("There is no pick to show yet; B finds one");
  choose_format(workspace.state, workspace.state.active, best->outcome.trial.spec);
}

void measure_again(Workspace& workspace) {
  if (open_survey(workspace)) workspace.survey.restart();
}

bool is_decoded_in_shader(const Spec& spec) { return format_of(sampled_spec(spec)).plan != nullptr; }

std::vector<std::string> overlay_titles(const Workspace& workspace) {
  std::vector<std::string> titles;
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    const auto& findings = workspace.sides[i].last_measured();
    if (!findings || workspace.state.camera.image >= std::ssize(findings->inspections)) continue;
    for (const Picture& picture : findings->inspections[workspace.state.camera.image]->pictures) {
      if (picture.cell.area() > 0 && std::find(titles.begin(), titles.end(), picture.title) == titles.end())
        titles.push_back(picture.title);
    }
  }
  return titles;
}

void show_scene(State& state, std::string_view name) {
  state.scene = name;
  state.is_scene_chosen = true;
  if (find_scene(name).cast == Cast::pictures && state.sides[1] == State().sides[1])
    state.sides[1] = {corridor_rival_spec()};
  state.streaming.generated_size.reset();
  state.notices.clear();
  state.camera.time = 0;
  reset_view(state.camera);
}

void reset_view(Camera& camera) {
  const Camera fresh;
  camera.centre = fresh.centre;
  camera.zoom = fresh.zoom;
  camera.turn = fresh.turn;
}

}  // namespace wavetex::app
