#include "renderer/scenes/lit/shading.hpp"

#include <algorithm>
#include <cmath>
#include <glm/matrix.hpp>
#include <utility>

#include "codecs/core/fmt.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex {
namespace {

/// Yaw to the right and pitch upward, from the direction of the eye: over the viewer's left shoulder.
constexpr glm::vec2 key_start{-0.7F, 0.65F};
/// With the studio, it brings a white surface that faces it to about 1.2.
constexpr glm::vec3 key_light{2.2F, 2.12F, 2.0F};

int limit(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

/// Uniform blocks never run out: a map has one at most, and every driver has fourteen.
Sampler::Needs room_for_a_material() {
  // The frame is one of the outputs.
  return {
      limit(GL_MAX_TEXTURE_IMAGE_UNITS) - Environment::textures,
      std::min(limit(GL_MAX_FRAGMENT_IMAGE_UNIFORMS), limit(GL_MAX_COMBINED_SHADER_OUTPUT_RESOURCES) - 1)};
}

const MapUse* first_use_of(int image, const Material& material) {
  const auto found = std::ranges::find(material.maps, image, &MapUse::image);
  return found == material.maps.end() ? nullptr : &*found;
}

glm::vec3 direction_of(glm::vec2 yaw_and_pitch) {
  const float level = std::cos(yaw_and_pitch.y);
  return {level * std::sin(yaw_and_pitch.x), std::sin(yaw_and_pitch.y), level * std::cos(yaw_and_pitch.x)};
}

}  // namespace

Shading::Shading(gl::Device& device, const Subject& subject, std::span<const Material> materials)
    : device_(device),
      environment_(Environment::of(device, subject.environment)),
      has_panorama_(subject.environment != nullptr),
      has_model_(subject.model != nullptr),
      materials_(materials.begin(), materials.end()),
      room_(room_for_a_material()) {
  for (const auto& source : subject.images) maps_.push_back({source->image.size(), source->colour_space});
  for (const Material& material : materials) lit_.emplace_back(material, maps_);
}

std::vector<Surface> Shading::showing_alone(int image) const {
  // Taken for sRGB, any stored value comes out as it went in, as it does in `flat`.
  std::vector<Surface::Map> maps = maps_;
  maps[image].colour_space = ColourSpace::srgb;
  const bool is_used =
      std::ranges::any_of(materials_, [image](const Material& one) { return first_use_of(image, one); });
  std::vector<Surface> surfaces;
  for (const Material& material : materials_) {
    Material alone{.double_sided = material.double_sided};
    const MapUse* use = first_use_of(image, material);
    alone.unlit = use || !(is_used || has_model_);
    if (alone.unlit) {
      alone[Input::base_colour] = use ? *use : MapUse{image};
    } else {
      constexpr float dark_clay = 0.08F;
      alone.base_colour = {glm::vec3(dark_clay), 1};
    }
    // A colour keeps its own holes. A map of holes alone shows them as black.
    if (material[Input::opacity].image == image && material[Input::opacity].channel == 3) {
      alone[Input::opacity] = material[Input::opacity];
      alone.alpha_mode = material.alpha_mode;
      alone.cutoff = material.cutoff;
    }
    surfaces.emplace_back(std::move(alone), maps);
  }
  return surfaces;
}

std::span<const Surface> Shading::surfaces(const Camera& camera) {
  if (!camera.image_alone) return lit_;
  const int image = shown_image(camera, maps_.size());
  if (std::exchange(alone_image_, image) != image) alone_ = showing_alone(image);
  return alone_;
}

int Shading::chosen_material(const Camera& camera) const {
  const int image = shown_image(camera, maps_.size());
  const auto found = std::ranges::find_if(
      materials_, [image](const Material& material) { return first_use_of(image, material) != nullptr; });
  return found == materials_.end() ? 0 : static_cast<int>(found - materials_.begin());
}

void Shading::fit(const Samplers& sources, Samplers& drawn) {
  std::erase_if(decoded_, [](const auto& entry) { return entry.first.expired(); });
  int replaced = 0;
  for (const Surface& surface : lit_) {
    // A texture that is decoded whole takes one unit, and every driver has more units than a material has
    // maps.
    for (std::size_t tries = surface.images().size(); tries > 0; --tries) {
      Sampler::Needs total;
      for (const int image : surface.images()) {
        total.textures += drawn[image]->needs().textures;
        total.images += drawn[image]->needs().images;
      }
      const bool lacks_textures = total.textures > room_.textures;
      if (!lacks_textures && total.images <= room_.images) break;
      const int costliest = *std::ranges::max_element(surface.images(), {}, [&](int image) {
        return lacks_textures ? drawn[image]->needs().textures : drawn[image]->needs().images;
      });
      std::shared_ptr<const Sampler>& whole = decoded_[sources[costliest]];
      if (!whole) whole = decoded_on_load(device_, *sources[costliest]);
      drawn[costliest] = whole;
      ++replaced;
    }
  }
  shortfall_ = replaced == 0 ? ""
                             : fmt::format(
                                   "one shader of {} cannot sample all of a material's maps as they "
                                   "are, so {} of them {} decoded on load",
                                   device_.name(), replaced, replaced == 1 ? "is" : "are");
}

// A panorama holds its own sun, so there the light's yaw and pitch turn the panorama.
glm::mat4 Shading::to_environment(const Camera& camera, const glm::mat4& to_world) const {
  return has_panorama_ ? turned(camera.light * glm::vec2(-1, 1)) * to_world : to_world;
}

std::shared_ptr<const gl::Program> Shading::bind(const Surface& surface, const VertexStage& vertices,
                                                 const Samplers& samplers, const Camera& camera,
                                                 const glm::mat4& to_world) const {
  constexpr std::string_view file = "scenes/lit/material.frag";
  const auto source = [&] {
    const std::string defines = vertices.defines + surface.defines();
    return gl::ProgramSource{
        defines + shader_source(vertices.file),
        defines + Environment::defines() + surface.source(samplers) + shader_source(file)};
  };
  const std::hash<std::string_view> hash;
  const std::shared_ptr<const void> user =
      surface.images().empty() ? std::shared_ptr<const void>(environment_) : samplers[surface.images()[0]];
  auto program = device_.program(
      {file, {surface.source_hash(samplers), hash(vertices.file), hash(vertices.defines)}}, source, user);
  surface.bind(*program, samplers);
  environment_->bind(*program, to_environment(camera, to_world));
  program->set("key_direction", direction_of(key_start + camera.light));
  program->set("key_light", has_panorama_ ? glm::vec3(0) : key_light);
  set_tone_map(*program, camera);
  return program;
}

void Shading::draw_background(const Camera& camera, const glm::mat4& to_world, glm::vec2 half_view,
                              Extent frame, int passes) const {
  environment_->draw_background(device_, camera, to_environment(camera, to_world), half_view, frame, passes);
}

}  // namespace wavetex
