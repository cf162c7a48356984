#include "app/viewer/workspace.hpp"

#include <algorithm>
#include <memory>
#include <span>

#include "app/viewer/jobs/saving.hpp"

namespace wavetex::app {
namespace {

SamplerOptions sampler_options(const Workspace& workspace) {
  // This close, the user wants to see the texels and not the filter.
  constexpr double pixels_per_texel_for_nearest = 8;
  const State& state = workspace.state;
  const bool flat = state.scene == "flat";
  const Extent texture = workspace.texture_size();
  const bool close = flat && state.camera.zoom >= pixels_per_texel_for_nearest *
                                                      unit_zoom(flat_size(state, texture), workspace.pane);
  // At one texel a pixel a filter has nothing to blend, but its weights' rounding could still show.
  const bool plain = close || workspace.held_zoom || is_texel_for_pixel(state, texture, workspace.pane);
  const bool has_edges = (flat && !state.camera.tiled) || find_scene(state.scene).cast == Cast::cube;
  SamplerOptions options{plain ? Filtering::nearest : state.filtering, has_edges ? Wrap::clamp : Wrap::repeat,
                         state.mip};
  options.linear_light = state.linear_light;
  if (const auto& subject = workspace.document.subject();
      subject && !has_maps(*subject) && state.alpha_test) {
    const Description& description = subject->images[0]->description;
    if (description.alpha == Alpha::cutout) options.alpha_test = description.cutoff;
  }
  return options;
}

}  // namespace

std::vector<Worker*> Workspace::cancellable_workers() {
  std::vector<Worker*> all{&document.worker(), &errands, &matcher.worker(), &live.worker(), &caches.worker()};
  for (Side& side : sides) all.push_back(&side.worker());
  all.insert(all.end(), {&planner.worker(), &survey.picker(), &survey.worker()});
  return all;
}

std::vector<Worker*> Workspace::workers() {
  std::vector<Worker*> all = cancellable_workers();
  all.insert(all.end(), {&original.worker(), &baseline.worker()});
  for (Side& side : sides) all.insert(all.end(), {&side.preview_worker(), &side.texel_worker()});
  for (int i = 0; i < side_count; ++i) all.push_back(&stage.flip_worker(i));
  return all;
}

bool Workspace::is_busy() {
  const std::vector<Worker*> all = workers();
  return std::any_of(all.begin(), all.end(), [](const Worker* worker) { return worker->busy(); });
}

bool Workspace::is_animating() {
  // A software driver would take the cores from the encoder that the user is waiting for, so the
  // animation holds for as long as a quick encode takes.
  const auto has_just_started = [](Side& side) {
    return side.worker().busy() && side.worker().seconds_busy() < 0.5;
  };
  return !state.paused && find_scene(state.scene).animated &&
         !(device.is_software() && std::any_of(sides.begin(), sides.end(), has_just_started));
}

bool Workspace::is_tuning() const { return std::ranges::any_of(sides, &Side::is_tuning); }

bool Workspace::is_previewing() const { return std::ranges::any_of(sides, &Side::is_previewing); }

void Workspace::set_pane(Extent size) {
  pane = size;
  if (state.scene == "flat" && held_zoom == state.camera.zoom) {
    held_zoom = state.camera.zoom = unit_zoom(flat_size(state, texture_size()), pane);
  } else {
    held_zoom.reset();
  }
}

Extent Workspace::texture_size() const {
  const SourceImage* source = chosen_source();
  return source ? source->image.size() : Extent{1, 1};
}

const SourceImage* Workspace::chosen_source() const {
  const std::shared_ptr<const Subject>& subject = document.subject();
  return subject ? subject->images[chosen_image(state, *subject)].get() : nullptr;
}

const SourceImage* Workspace::edited_source() const {
  return shows_maps() && !state.edits_one_map ? nullptr : chosen_source();
}

bool Workspace::shows_maps() const {
  return document.subject() && has_maps(*document.subject()) && !state.is_live();
}

bool Workspace::is_lit() const {
  return document.subject() && wavetex::is_lit(state.scene, *document.subject());
}

bool Workspace::awaits_first_picture() const {
  return !state.is_live() &&
         std::ranges::any_of(std::span(sides).first(state.shown_sides()), &Side::awaits_first_picture);
}

bool Workspace::follow_state() {
  // The pictures come first. This is asked before any is delivered, so the last is drawn before the figures
  // start.
  const bool awaits_pictures = awaits_first_picture();
  for (Side& side : sides) side.hold_figures(awaits_pictures);
  bool changed = document.update(state);
  for (Worker* worker : workers()) changed = worker->poll(state) || changed;
  const std::shared_ptr<const Subject>& subject = document.subject();
  demo.yield_to_user(state, subject);
  if (subject) state.camera.image = chosen_image(state, *subject);
  state.active = std::min(state.active, state.shown_sides() - 1);
  for (int i = state.is_live() ? 0 : state.shown_sides(); i < side_count; ++i)
    state.notices.withdraw(sides[i].worker());
  live.follow(state);
  resume_saving(*this);

  const bool has_sides = subject && !state.is_live();
  if (has_sides)
    planner.follow(state, subject, sides,
                   state.drawer == Drawer::maps && !is_busy() && baseline.is_finished() &&
                       baseline.encoding()->subject == subject);
  const SamplerOptions options = sampler_options(*this);
  bool sides_ready = true;
  for (int i = 0; i < side_count; ++i) {
    const bool shown = has_sides && i < state.shown_sides();
    const bool awaits_plan = state.sides[i].packing && !state.sides[i].plan;
    if (shown && !awaits_plan && !(pending_save && pending_save->side == i))
      sides[i].follow(device, uploads, subject, state.sides[i], options);
    sides[i].tune(original, sight_of(state, i, texture_size(), pane));
    sides[i].read_texels(shown && state.scene == "flat" ? std::optional(state.camera.image) : std::nullopt);
    sides_ready = sides_ready && !(shown && sides[i].worker().busy());
  }
  if (!has_sides) return changed;
  // The helpers wait, so that the picture comes first. Previews are made from the original's mips.
  if (sides_ready || state.shows_error() || is_tuning())
    original.follow(device, uploads, subject, {}, options);
  if (sides_ready && !original.worker().busy())
    baseline.follow(device, uploads, subject, {baseline_spec()}, options);
  monitor.follow(state.scene, baseline);
  if (state.drawer == Drawer::table || (state.drawer == Drawer::plots && state.plot != PlotPage::levels))
    survey.follow(baseline, state.camera.image);
  if (state.drawer == Drawer::caches) caches.follow(device, state, subject);
  matcher.report(state, sides);
  const TileCache* cache = stage.cache_of(sides[0]);
  demo.update(state, sides[0], cache ? cache->figures().bytes : 0, monitor);
  return changed;
}

bool Workspace::draw(double seconds_passed) {
  if (is_animating()) state.camera.time += std::min(seconds_passed, 0.25) * state.speed;
  if (state.is_live()) {
    live.draw(state, pane);
    return false;
  }
  const bool unfinished = stage.draw(state, sides, original, pane);
  if (is_busy()) return unfinished;  // A timing would count the encoders too.
  const std::span<const Side> timed = std::span(sides).first(demo.running() ? 1 : state.shown_sides());
  return monitor.update(timed, is_animating()) || unfinished;
}

}  // namespace wavetex::app
