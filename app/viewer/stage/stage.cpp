#include "app/viewer/stage/stage.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <utility>

#include "app/study/frame_error.hpp"
#include "app/viewer/stage/flat_view.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "renderer/textures/upload.hpp"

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

/// A material shows the chosen map's overlay alone, so that one stands for all.
Samplers overlay_samplers(gl::Device& device, const State& state, const Side& side,
                          const std::string& title) {
  Samplers samplers;
  if (!side.encoding()) return samplers;
  const Subject& subject = *side.encoding()->subject;
  for (int i = 0; i < (has_maps(subject) ? 1 : std::ssize(subject.images)); ++i) {
    const int image = has_maps(subject) ? chosen_image(state, subject) : i;
    const Picture* map = find_overlay(side, title, image);
    if (!map) return {};
    const bool is_error = map == &side.measured()->inspections[image]->pictures.back();
    const Extent size =
        is_error ? subject.images[image]->image.size() : side.encoding()->textures[image]->size;
    samplers.push_back(
        upload(device, encode(stretched_over(*map, size), Spec()), {.filtering = Filtering::nearest}));
  }
  samplers.resize(subject.images.size(), samplers[0]);
  return samplers;
}

void resize(gl::RenderTarget& target, Extent size) {
  if (target.size() == size) return;
  target = gl::RenderTarget(size);
  target.colour().set_filtering(Filtering::nearest);
}

const SourceImage& chosen_source(const State& state, const Side& side) {
  const Subject& subject = *side.encoding()->subject;
  return *subject.images[chosen_image(state, subject)];
}

/// What a frame's alpha means. A lit frame has been blended, whatever its maps hold.
Description frame_description(const State& state, const Side& side) {
  return is_lit(state.scene, *side.encoding()->subject) ? Description{}
                                                        : chosen_source(state, side).description;
}

/// Null if the side has none, or one that was made for another kind of scene or another flat picture.
const SidePreview* drawable_preview(const State& state, const Side& side) {
  const SidePreview* preview = side.preview().get();
  if (!preview || preview->sight.flat != (state.scene == "flat")) return nullptr;
  return preview->sight.flat && preview->sight.image != state.camera.image ? nullptr : preview;
}

/// Draws a patch over the bound target, wherever a flat picture has its texels.
void draw_flat_patch(gl::Device& device, const std::shared_ptr<const Sampler>& sampler, TexelRect region,
                     Extent level, const FlatMapping& mapping, bool tiled, Extent frame) {
  const glm::dvec2 texels(level.width, level.height);
  const glm::dvec2 pixels(frame.width, frame.height);
  const glm::dvec2 span = glm::dvec2(region.size.width, region.size.height) / texels;
  const glm::ivec2 first(tiled ? glm::floor(mapping.origin) : glm::dvec2(0));
  const glm::ivec2 last(tiled ? glm::floor(mapping.uv_at(pixels)) : glm::dvec2(0));
  const auto pixel_at = [&](glm::dvec2 uv) {
    return glm::clamp(glm::round(mapping.pixel_at(uv)), glm::dvec2(0), pixels);
  };
  const auto program =
      albedo_program(device, "scenes/screen.vert", "scenes/flat.frag", sampler, {.tone_map = ToneMap::clip});
  sampler->bind();
  for (int y = first.y; y <= last.y; ++y) {
    for (int x = first.x; x <= last.x; ++x) {
      const glm::dvec2 from = glm::dvec2(x, y) + glm::dvec2(region.x, region.y) / texels;
      const glm::dvec2 start = pixel_at(from);
      const glm::dvec2 extent = pixel_at(from + span) - start;
      glViewport(static_cast<int>(start.x), static_cast<int>(start.y), static_cast<int>(extent.x),
                 static_cast<int>(extent.y));
      device.draw_screen(*program, (mapping.uv_at(start) - from) / span,
                         extent * mapping.uv_per_pixel / span);
    }
  }
}

}  // namespace

const Picture* find_overlay(const Side& side, const std::string& title, std::size_t image) {
  if (!side.measured() || image >= side.measured()->inspections.size()) return nullptr;
  for (const Picture& picture : side.measured()->inspections[image]->pictures) {
    if (picture.title == title && picture.cell.area() > 0) return &picture;
  }
  return nullptr;
}

void Stage::draw_scene(const State& state, const Side& side, const Samplers& samplers,
                       gl::RenderTarget& target, Extent size, bool in_flight) {
  const std::shared_ptr<const Subject>& subject = side.encoding()->subject;
  const bool flat = state.scene == "flat";
  if (std::exchange(scene_name_, state.scene) != state.scene) scenes_.clear();
  const Extent texture = chosen_source(state, side).image.size();
  const Extent picture = flat ? flat_size(state, texture) : Extent{};
  std::erase_if(scenes_,
                [&](const CachedScene& old) { return old.subject == subject && old.picture != picture; });
  auto found = std::ranges::find(scenes_, subject, &CachedScene::subject);
  if (found == scenes_.end()) {
    if (scenes_.size() == 2) scenes_.pop_back();
    found = scenes_.insert(scenes_.begin(), {subject, picture,
                                             flat ? make_flat_scene(device_, picture)
                                                  : make_scene(state.scene, device_, *subject)});
  }
  resize(target, size);
  Scene& scene = *found->scene;
  Camera camera = exposed_for(drawn_camera(state, texture, size), state.scene, *subject);
  camera.image = chosen_image(state, *subject);
  camera.image_alone = camera.image_alone || (&target == &overlay_frame_ && has_maps(*subject));
  if (TileCache* cache = scene.cache_of(samplers)) cache->tint_misses(state.tint_misses, samplers);
  in_flight ? scene.draw_in_flight(samplers, camera, target) : scene.draw(samplers, camera, target);
  last_shortfall_ = scene.shortfall();
}

const gl::Texture* Stage::picture(int side) const {
  const Pane& pane = panes_[side];
  if (!pane.drawn) return nullptr;
  return pane.drawn->mode == ViewMode::flip_error ? mappers_[side].map() : &pane.shown.colour();
}

const TileCache* Stage::cache_of(const Side& side) const {
  if (!side.encoding()) return nullptr;
  const auto found = std::ranges::find(scenes_, side.encoding()->subject, &CachedScene::subject);
  return found == scenes_.end() ? nullptr : found->scene->cache_of(side.samplers());
}

const gl::Texture& Stage::picture_of_atlas(std::size_t n, const TileAtlas& atlas, Extent size) {
  if (atlas_pictures_.size() <= n) atlas_pictures_.resize(n + 1);
  resize(atlas_pictures_[n], {std::max(size.width, 1), std::max(size.height, 1)});
  atlas_pictures_[n].bind();
  atlas.texture().bind(0);
  const bool srgb = atlas.contents().transcoding.srgb;
  device_.draw_screen(
      *device_.screen_program_in("scenes/atlas.frag", srgb ? "#define SRGB 1\n" : "#define SRGB 0\n"));
  return atlas_pictures_[n].colour();
}

std::shared_ptr<const Sampler> Stage::sampler_of(const std::shared_ptr<const Texture>& texels,
                                                 const SamplerOptions& options) {
  for (const SentPatch& sent : patches_) {
    if (sent.texels.lock() == texels && sent.options == options) return sent.sampler;
  }
  return patches_.emplace_back(SentPatch{texels, options, upload(device_, *texels, options)}).sampler;
}

void Stage::draw_patches(const State& state, const SidePreview& preview, Texture Patch::*texels,
                         const Side& original, gl::RenderTarget& target, Extent size) {
  // As `rgba8`, whose program is compiled already: a format's own may change with every rate.
  SamplerOptions options = original.options();
  options.first_level = 0;
  if (preview.sight.flat) options.wrap = Wrap::clamp;
  Samplers samplers = original.samplers();
  for (std::size_t i = 0; i < preview.patches.size(); ++i) {
    if (const auto& patch = preview.patches[i]) samplers[i] = sampler_of({patch, &(*patch.*texels)}, options);
  }
  if (!preview.sight.flat) return draw_scene(state, original, samplers, target, size);
  const Extent texture = chosen_source(state, original).image.size();
  target.bind();
  draw_flat_patch(device_, samplers[preview.sight.image], preview.judged().region,
                  level_extent(texture, preview.judged().level), flat_mapping(state, texture, size),
                  state.camera.tiled, size);
}

void Stage::draw_pane(const State& state, const Side& side, const Side& original, const Look& look,
                      Pane& pane) {
  if (!pane.drawn || pane.drawn->generation != look.generation || pane.drawn->overlay != look.overlay ||
      pane.drawn->camera.image != look.camera.image)
    pane.overlay = overlay_samplers(device_, state, side, look.overlay);
  glEnable(GL_SCISSOR_TEST);
  glScissor(look.left, 0, look.right - look.left, look.size.height);
  const SidePreview* preview = drawable_preview(state, side);
  pane.is_provisional = !preview && pane.drawn && pane.drawn->camera != look.camera && cache_of(side);
  if (!preview) {
    draw_scene(state, side, side.samplers(), frame_, look.size, pane.is_provisional);
    pane.shortfall = last_shortfall_;
  } else if (preview->judged().is_partial) {
    const Side& old = side.is_current() ? side : original;
    draw_scene(state, old, old.samplers(), frame_, look.size);
  } else if (preview->sight.flat) {
    resize(frame_, look.size);
    frame_.begin();
  }
  if (preview) draw_patches(state, *preview, &Patch::decoded, original, frame_, look.size);
  // Against the same level, or the error would include the difference between two mips.
  if (preview && look.original_generation != 0)
    draw_patches(state, *preview, &Patch::original, original, original_frame_, look.size);
  if (look.mode == ViewMode::flip_error) {
    glDisable(GL_SCISSOR_TEST);
    if (look.original_generation != 0)
      mappers_[&pane - panes_.data()].start(original_frame_.colour().read(), frame_.colour().read(),
                                            frame_description(state, original));
    pane.drawn = look;
    return;
  }
  if (!pane.overlay.empty()) draw_scene(state, side, pane.overlay, overlay_frame_, look.size);

  const int error_view = look.original_generation == 0 ? 0 : state.mode == ViewMode::difference ? 1 : 2;
  const auto program = device_.screen_program_in(
      "scenes/present.frag", fmt::format("#define ERROR_VIEW {}\n#define OVERLAY {:d}\n#define CHANNEL {}\n",
                                         error_view, !pane.overlay.empty(), static_cast<int>(state.channel)));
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

bool Stage::try_pane(const State& state, const Side& side, const Side& original, const Look& look,
                     Pane& pane) {
  try {
    draw_pane(state, side, original, look, pane);
    return true;
  } catch (const gl::ContextLost&) {
    throw;
  } catch (const Error& error) {
    glDisable(GL_SCISSOR_TEST);
    glDisable(GL_DEPTH_TEST);
    pane = {.failure = error.what()};
    pane.failed_samplers.assign(side.samplers().begin(), side.samplers().end());
    return false;
  }
}

bool Stage::draw(const State& state, std::span<const Side> sides, const Side& original, Extent pane_size) {
  // Measuring makes a long frame, so it waits for the encoders.
  const bool may_measure = since_measured_.seconds() > 1 && !original.worker().busy() &&
                           std::ranges::none_of(sides, [](const Side& side) { return side.worker().busy(); });
  std::erase_if(patches_, [](const SentPatch& sent) { return sent.texels.expired(); });
  bool original_drawn = false;
  bool unfinished = false;
  for (int i = 0; i < state.shown_sides(); ++i) {
    const Side& side = sides[i];
    Pane& pane = panes_[i];
    if (state.mode != ViewMode::flip_error) mappers_[i].clear();
    if (mappers_[i].busy()) continue;  // Its map will ask for the next frame.
    const bool previewed = drawable_preview(state, side) != nullptr;
    if (!side.encoding() && !previewed) continue;
    if (!previewed &&
        std::ranges::equal(pane.failed_samplers, side.samplers(), {}, &std::weak_ptr<const Sampler>::lock))
      continue;
    pane.failed_samplers.clear();
    pane.failure.clear();
    const bool comparable =
        previewed || (original.encoding() && original.encoding()->subject == side.encoding()->subject);
    const auto [left, right] = shown_columns(state, i, pane_size);
    const Look look{state.scene,
                    state.camera,
                    state.mip,
                    side.generation(),
                    comparable && state.shows_error() ? original.generation() : 0,
                    state.mode,
                    state.channel,
                    state.gain,
                    state.overlay,
                    pane_size,
                    left,
                    right,
                    state.tint_misses};
    if (pane.drawn && pane.drawn->generation != look.generation) pane.psnr_is_stale = true;
    pane.psnr_is_current = pane.psnr_is_current && pane.drawn == look;
    const bool measure = comparable && may_measure && !pane.psnr_is_current;
    if ((measure || ((pane.drawn != look || pane.is_provisional) && look.original_generation != 0)) &&
        !std::exchange(original_drawn, true)) {
      draw_scene(state, original, original.samplers(), original_frame_, pane_size);
    }
    if (measure) {
      Look whole = look;
      whole.left = 0;
      whole.right = pane_size.width;
      if (!try_pane(state, side, original, whole, pane)) continue;
      pane.drawn = look;
      pane.psnr = app::frame_psnr(original_frame_.colour().read(), frame_.colour().read(),
                                  frame_description(state, original));
      pane.psnr_is_current = true;
      pane.psnr_is_stale = false;
      since_measured_.lap();
    } else if (pane.drawn != look || pane.is_provisional) {
      if (!try_pane(state, side, original, look, pane)) continue;
      original_drawn = original_drawn && !previewed;
    }
    unfinished = unfinished || pane.is_provisional || (comparable && !pane.psnr_is_current);
  }
  return unfinished;
}

}  // namespace wavetex::app
