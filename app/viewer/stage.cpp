#include "app/viewer/stage.hpp"

#include <cmath>

#include "renderer/upload.hpp"

namespace wavetex::app {
namespace {

/// Where the cells do not divide the texture, the map is redrawn so that it spans the texture exactly.
Image stretched_over(const Picture& map, Extent texture) {
  if (texture.width % map.cell.width == 0 && texture.height % map.cell.height == 0) return map.image;
  Image image({std::min(texture.width, 2048), std::min(texture.height, 2048)});
  for (int y = 0; y < image.height(); ++y) {
    const Rgba* row = map.image.row(y * texture.height / image.height() / map.cell.height);
    for (int x = 0; x < image.width(); ++x)
      image.at(x, y) = row[x * texture.width / image.width() / map.cell.width];
  }
  return image;
}

Samplers overlay_samplers(gl::Device& device, const Side& side, const std::string& title) {
  Samplers samplers;
  for (std::size_t i = 0; i < side.samplers().size(); ++i) {
    const Picture* map = find_overlay(side, title, i);
    if (!map) return {};
    samplers.push_back(upload(device,
                              encode(stretched_over(*map, side.encoding()->textures[i]->size), Spec()),
                              {.filtering = Filtering::nearest}));
  }
  return samplers;
}

void resize(gl::RenderTarget& target, Extent size) {
  if (target.size() == size) return;
  target = gl::RenderTarget(size);
  target.colour().set_filtering(Filtering::nearest);
}

}  // namespace

const Picture* find_overlay(const Side& side, const std::string& title, std::size_t image) {
  if (!side.findings()) return nullptr;
  for (const Picture& picture : side.findings()->inspections[image].pictures) {
    if (picture.title == title && picture.cell.area() > 0) return &picture;
  }
  return nullptr;
}

void Stage::draw_scene(const State& state, const Side& side, const Samplers& samplers,
                       gl::RenderTarget& target, Extent size) {
  const std::shared_ptr<const Subject>& subject = side.encoding()->subject;
  if (std::exchange(scene_name_, state.scene) != state.scene) scenes_.clear();
  auto found =
      std::find_if(scenes_.begin(), scenes_.end(), [&](const auto& entry) { return entry.first == subject; });
  if (found == scenes_.end()) {
    if (scenes_.size() == 2) scenes_.pop_back();
    found = scenes_.emplace(scenes_.begin(), subject, make_scene(state.scene, device_, *subject));
  }
  resize(target, size);
  found->second->draw(samplers, state.camera, target);
}

void Stage::draw_pane(const State& state, const Side& side, const Look& look, Pane& pane) {
  if (!pane.drawn || pane.drawn->generation != look.generation || pane.drawn->overlay != look.overlay)
    pane.overlay = overlay_samplers(device_, side, look.overlay);
  glEnable(GL_SCISSOR_TEST);
  glScissor(look.left, 0, look.right - look.left, look.size.height);
  draw_scene(state, side, side.samplers(), frame_, look.size);
  if (!pane.overlay.empty()) draw_scene(state, side, pane.overlay, overlay_frame_, look.size);

  const int error_view = look.original_generation == 0 ? 0 : state.mode == ViewMode::difference ? 1 : 2;
  const auto program = device_.screen_program(
      "#define ERROR_VIEW " + std::to_string(error_view) + "\n#define OVERLAY " +
      (pane.overlay.empty() ? "0\n" : "1\n") + "#define CHANNEL " +
      std::to_string(static_cast<int>(state.channel)) + "\n" + gl::shader_source("scenes/present.frag"));
  program->set("gain", state.gain);
  frame_.colour().bind(0);
  original_frame_.colour().bind(1);
  overlay_frame_.colour().bind(2);
  resize(pane.shown, look.size);
  pane.shown.bind();
  device_.draw_screen(*program);
  glDisable(GL_SCISSOR_TEST);
  pane.drawn = look;
}

bool Stage::draw(const State& state, std::span<const Side> sides, const Side& original, Extent pane_size) {
  const bool wiped = !state.magnifier && (state.mode == ViewMode::wipe || state.shows_error());
  const int divider = static_cast<int>(std::lround(state.divider * static_cast<float>(pane_size.width)));
  // Measuring makes a long frame, so it waits for the encoders.
  const bool may_measure = since_measured_.seconds() > 1 && !original.worker().busy() &&
                           std::ranges::none_of(sides, [](const Side& side) { return side.worker().busy(); });
  bool original_drawn = false;
  bool unfinished = false;
  for (int i = 0; i < state.shown_sides(); ++i) {
    const Side& side = sides[i];
    Pane& pane = panes_[i];
    if (!side.encoding()) continue;
    const bool comparable = original.encoding() && original.encoding()->subject == side.encoding()->subject;
    Look look{state.scene,
              state.camera,
              side.generation(),
              comparable && state.shows_error() ? original.generation() : 0,
              state.mode,
              state.channel,
              state.gain,
              state.overlay,
              pane_size,
              wiped && i == 1 ? divider : 0,
              wiped && i == 0 ? divider : pane_size.width};
    if (pane.drawn && pane.drawn->generation != look.generation) pane.psnr.reset();
    pane.psnr_is_current = pane.psnr_is_current && pane.drawn == look;
    const bool measure = comparable && may_measure && !pane.psnr_is_current;
    if ((measure || (pane.drawn != look && look.original_generation != 0)) &&
        !std::exchange(original_drawn, true)) {
      draw_scene(state, original, original.samplers(), original_frame_, pane_size);
    }
    if (measure) {
      Look whole = look;
      whole.left = 0;
      whole.right = pane_size.width;
      draw_pane(state, side, whole, pane);
      pane.drawn = look;
      pane.psnr = psnr(original_frame_.colour().read(), frame_.colour().read());
      pane.psnr_is_current = true;
      since_measured_.lap();
    } else if (pane.drawn != look) {
      draw_pane(state, side, look, pane);
    }
    unfinished = unfinished || (comparable && !pane.psnr_is_current);
  }
  return unfinished;
}

}  // namespace wavetex::app
