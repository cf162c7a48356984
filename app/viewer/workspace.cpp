#include "app/viewer/workspace.hpp"

#include "renderer/scenes/flat.hpp"

namespace wavetex::app {
namespace {

SamplerOptions sampler_options(const Workspace& workspace) {
  // This close, the user wants to see the texels and not the filter.
  constexpr double pixels_per_texel_for_nearest = 8;
  const State& state = workspace.state;
  const bool flat = state.scene == "flat";
  const bool close =
      flat && state.camera.zoom * (1 << state.mip) >=
                  pixels_per_texel_for_nearest * unit_zoom(workspace.texture_size(), workspace.pane);
  return {close ? Filtering::nearest : state.filtering,
          flat && !state.camera.tiled ? Wrap::clamp : Wrap::repeat, state.mip};
}

}  // namespace

std::vector<Worker*> Workspace::cancellable_workers() {
  std::vector<Worker*> all{&document.worker(), &errands, &matcher.worker(), &live.worker(), &caches.worker()};
  for (Side& side : sides) all.push_back(&side.worker());
  all.insert(all.end(), {&survey.picker(), &survey.worker()});
  return all;
}

std::vector<Worker*> Workspace::workers() {
  std::vector<Worker*> all = cancellable_workers();
  all.insert(all.end(), {&original.worker(), &baseline.worker()});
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

Extent Workspace::texture_size() const {
  return document.subject() ? document.subject()->images[0]->image.size() : Extent{1, 1};
}

bool Workspace::follow_state() {
  bool changed = document.update(state);
  for (Worker* worker : workers()) changed = worker->poll(state) || changed;
  const std::shared_ptr<const Subject>& subject = document.subject();
  demo.yield_to_user(state, subject);
  state.active = std::min(state.active, state.shown_sides() - 1);
  for (int i = state.is_live() ? 0 : state.shown_sides(); i < side_count; ++i)
    state.notices.withdraw(sides[i].worker());
  live.follow(state);
  if (!subject || state.is_live()) return changed;

  const SamplerOptions options = sampler_options(*this);
  bool sides_ready = true;
  for (int i = 0; i < state.shown_sides(); ++i) {
    sides[i].follow(device, uploads, subject, state.sides[i], options);
    sides_ready = sides_ready && !sides[i].worker().busy();
  }
  // The helpers wait, so that the picture comes first.
  if (sides_ready || state.shows_error()) original.follow(device, uploads, subject, {}, options);
  if (sides_ready && !original.worker().busy())
    baseline.follow(device, uploads, subject, {baseline_spec()}, options);
  if (state.drawer == Drawer::table || state.drawer == Drawer::plots)
    survey.follow(subject->images[state.image]);
  if (state.drawer == Drawer::caches) caches.follow(device, state, subject);
  matcher.report(state, sides);
  demo.update(state, sides[0], monitor);
  return changed;
}

bool Workspace::draw(double seconds_passed) {
  if (is_animating()) state.camera.time += std::min(seconds_passed, 0.25) * state.speed;
  if (state.is_live()) {
    live.draw(state.camera, pane);
    return false;
  }
  const bool unfinished = stage.draw(state, sides, original, pane);
  if (is_busy()) return unfinished;  // A timing would count the encoders too.
  const std::span<const Side> timed = std::span(sides).first(demo.running() ? 1 : state.shown_sides());
  return monitor.update(device, state.scene, timed, baseline, is_animating()) || unfinished;
}

}  // namespace wavetex::app
