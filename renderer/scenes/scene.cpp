#include "renderer/scenes/scene.hpp"

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

#include "assets/hdr_source.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"
#include "renderer/scenes/flat.hpp"
#include "renderer/scenes/model.hpp"
#include "renderer/scenes/sky.hpp"
#include "renderer/scenes/tunnel.hpp"
#include "renderer/textures/tile_cache.hpp"

namespace wavetex {

struct Scene::KeptCache {
  std::vector<std::weak_ptr<const Sampler>> samplers;
  std::unique_ptr<TileCache> cache;
};

Scene::Scene(gl::Device& device) : device_(device) {}
Scene::~Scene() = default;

TileCache* Scene::cache_of(const Samplers& samplers) {
  std::erase_if(caches_, [](const KeptCache& kept) {
    return std::ranges::any_of(kept.samplers, &std::weak_ptr<const Sampler>::expired);
  });
  const auto is_cached = [](const auto& sampler) {
    return sampler->options().decoding.when == Decode::cache;
  };
  if (std::ranges::none_of(samplers, is_cached)) return nullptr;
  for (const KeptCache& kept : caches_) {
    if (std::ranges::equal(kept.samplers, samplers, {}, &std::weak_ptr<const Sampler>::lock))
      return kept.cache.get();
  }
  caches_.push_back({{samplers.begin(), samplers.end()}, std::make_unique<TileCache>(device_, samplers)});
  return caches_.back().cache.get();
}

void Scene::draw_passes(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
                        int passes) {
  TileCache* cache = cache_of(samplers);
  if (cache) cache->fit(target.size(), samplers);
  Samplers drawn = cache ? cache->look_ups(samplers) : samplers;
  fit_to_driver(samplers, drawn);
  shade(drawn, camera, target, passes);
}

void Scene::draw(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target) {
  TileCache* cache = cache_of(samplers);
  if (cache) cache->forget_requests();
  draw_passes(samplers, camera, target, 1);
  if (!cache) return;
  cache->collect();
  if (cache->serve_all(samplers)) draw_passes(samplers, camera, target, 1);
}

void Scene::draw_in_flight(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target) {
  TileCache* cache = cache_of(samplers);
  if (cache) cache->fit(target.size(), samplers);
  if (!cache || cache->is_cold()) return draw(samplers, camera, target);
  cache->serve_in_flight(samplers);
  draw_passes(samplers, camera, target, 1);
  cache->collect();
}

std::span<const SceneInfo> scenes() {
  static const std::vector<SceneInfo> all{
      {"tunnel", "A flight through a textured tunnel"},
      {"flat", "The texture itself, to pan and zoom", SceneKind::fixed, false},
      {"model", "A model, or a material on a solid, lit", SceneKind::fixed, true, Cast::model},
      {"crossfade", "Two interface screens, compressed as they are drawn and cross-faded",
       SceneKind::encoding},
      {"reflection", "A dark ball whose HDR cube map is drawn and compressed every few frames",
       SceneKind::encoding},
      {"webpage", "A scrolling page whose tiles are compressed as they come into view", SceneKind::encoding},
      {"panorama", "A 360-degree video whose frames are loaded as it plays", SceneKind::streaming},
      {"gallery", "128 textures that stream in from disk", SceneKind::streaming},
      {"sky", "A cube map from inside", SceneKind::fixed, true, Cast::cube},
      {"corridor", "The tunnel with another texture or material on each of 64 stretches", SceneKind::fixed,
       true, Cast::pictures},
  };
  return all;
}

const SceneInfo& find_scene(std::string_view name) {
  std::vector<std::string_view> names;
  for (const SceneInfo& scene : scenes()) {
    if (scene.name == name) return scene;
    names.push_back(scene.name);
  }
  fail(ErrorKind::usage, "unknown scene '{}'; the scenes are {}", name, join(names, ", "));
}

std::unique_ptr<Scene> make_scene(std::string_view name, gl::Device& device, const Subject& subject) {
  if (find_scene(name).kind != SceneKind::fixed)
    fail(ErrorKind::usage, "the scene '{}' makes its own textures; use tunnel, corridor, flat, model or sky",
         name);
  if (name == "flat") return make_flat_scene(device, subject);
  if (name == "corridor") return make_corridor_scene(device, subject);
  if (name == "sky") return make_sky_scene(device);
  if (name == "model") return make_model_scene(device, subject);
  return make_tunnel_scene(device, subject);
}

bool is_lit(std::string_view scene, const Subject& subject) {
  return scene == "model" || ((scene == "tunnel" || scene == "corridor") && is_loose_material(subject));
}

Camera exposed_for(Camera camera, std::string_view scene, const Subject& subject) {
  if (is_lit(scene, subject) || has_hdr(subject)) return camera;
  camera.exposure = 0;
  camera.tone_map = ToneMap::clip;
  return camera;
}

int shown_image(const Camera& camera, std::size_t images) {
  return std::clamp(camera.image, 0, static_cast<int>(images) - 1);
}

std::vector<Extent> image_sizes(const Subject& subject) {
  std::vector<Extent> sizes(subject.images.size());
  std::ranges::transform(subject.images, sizes.begin(),
                         [](const auto& source) { return source->image.size(); });
  return sizes;
}

std::shared_ptr<const gl::Program> albedo_program(gl::Device& device, std::string_view vertex_file,
                                                  std::string_view fragment_file,
                                                  const std::shared_ptr<const Sampler>& sampler,
                                                  const Camera& camera, Constants where) {
  const bool hdr = sampler->texels().is_hdr;
  const auto source = [&] {
    const std::string albedo =
        hdr ? sampler->source("light_", where) + shader_source("scenes/shown_light.glsl")
            : sampler->source("albedo_", where);
    return gl::ProgramSource{shader_source(vertex_file), albedo + shader_source(fragment_file)};
  };
  auto program = device.program(
      {fragment_file,
       {sampler->source_hash(where), std::hash<std::string_view>{}(vertex_file), std::size_t{hdr}}},
      source, sampler);
  if (hdr) {
    set_tone_map(*program, camera);
    program->set("is_light",
                 sampler->texels().description.role.value_or(Role::colour) == Role::colour ? 1 : 0);
  }
  return program;
}

void set_tone_map(const gl::Program& program, const Camera& camera) {
  program.set("exposure_gain", std::exp2(camera.exposure));
  program.set("rolls_off", camera.tone_map == ToneMap::neutral ? 1 : 0);
}

glm::mat4 perspective(float vertical_radians, Extent frame, float nearest, float farthest) {
  glm::mat4 projection =
      glm::perspective(vertical_radians, static_cast<float>(frame.width) / static_cast<float>(frame.height),
                       nearest, farthest);
  projection[1][1] = -projection[1][1];
  return projection;
}

glm::mat4 turned(glm::vec2 yaw_and_pitch) {
  return glm::rotate(glm::rotate(glm::mat4(1), yaw_and_pitch.y, {1, 0, 0}), yaw_and_pitch.x, {0, 1, 0});
}

}  // namespace wavetex
