#include "renderer/scenes/lit/surface.hpp"

#include <algorithm>
#include <array>
#include <glm/mat4x4.hpp>
#include <set>
#include <string_view>
#include <utility>

#include "codecs/core/fmt.hpp"
#include "renderer/scenes/lit/units.hpp"

namespace wavetex {
namespace {

constexpr std::array<std::string_view, input_count> input_macros{"BASE_COLOUR", "OPACITY",   "NORMAL",
                                                                 "ROUGHNESS",   "METALNESS", "OCCLUSION",
                                                                 "EMISSIVE",    "SPECULAR",  "HEIGHT"};
/// `Program::set` needs literals.
constexpr std::array<const char*, lit::most_fetches> fetch_uniforms{"fetches[0]", "fetches[1]", "fetches[2]",
                                                                    "fetches[3]", "fetches[4]", "fetches[5]",
                                                                    "fetches[6]", "fetches[7]"};

Material without_idle_maps(Material material) {
  if (material.alpha_mode == AlphaMode::opaque) material[Input::opacity] = {};
  if (material[Input::normal]) material[Input::height] = {};
  for (int input = 0; material.unlit && input < input_count; ++input) {
    if (Input{input} != Input::base_colour && Input{input} != Input::opacity) material.maps[input] = {};
  }
  return material;
}

/// The GLSL of an input's value, given that of its texel and the slot that it came from.
std::string value_of(Input input, const MapUse& use, int slot, const std::string& texel) {
  if (input == Input::normal) return texel + ".rg";
  if (input == Input::base_colour || input == Input::emissive || input == Input::specular)
    return fmt::format("LIGHT_OF_MAP{}({}.rgb)", slot, texel);
  return fmt::format("({}{}[{}])", use.inverted ? "1.0 - " : "", texel, use.channel);
}

}  // namespace

Surface::Surface(Material material, std::span<const Map> maps)
    : material_(without_idle_maps(std::move(material))) {
  std::string macros;
  int opacity_fetch = -1;
  std::set<int> other_fetches;
  for (int i = 0; i < input_count; ++i) {
    const Input input{i};
    const MapUse& use = material_[input];
    if (!use) continue;
    const int fetch = fetch_for(input, maps);
    if (input == Input::normal || input == Input::height)
      macros += fmt::format("#define TILT_FETCH {0}\n#define TILT_PLACE place_{0}()\n", fetch);
    // Slopes need heights from several places, so that macro takes one.
    const bool is_height = input == Input::height;
    const std::string texel =
        is_height ? fmt::format("fetch_{}(at)", fetch) : fmt::format("texels[{}]", fetch);
    macros += fmt::format("#define {}{} {}\n", input_macros[i], is_height ? "(at)" : "",
                          value_of(input, use, slot_of(use.image), texel));
    if (input == Input::opacity) {
      opacity_fetch = fetch;
    } else if (!is_height) {
      other_fetches.insert(fetch);
    }
  }
  const auto statement = [](int fetch) {
    return fmt::format(" texels[{0}] = fetch_{0}(place_{0}());", fetch);
  };
  if (opacity_fetch >= 0) macros += "#define FETCH_OPACITY" + statement(opacity_fetch) + "\n";
  other_fetches.erase(opacity_fetch);
  macros += "#define FETCH_THE_REST";
  for (const int fetch : other_fetches) macros += statement(fetch);
  glsl_ = fetch_functions() + macros + "\n";
  glsl_hash_ = std::hash<std::string>{}(defines() + glsl_);
}

int Surface::fetch_for(Input input, std::span<const Map> maps) {
  MapUse place = material_[input];
  place.channel = 0;
  place.inverted = false;
  const auto found = std::ranges::find(fetches_, place, &Fetch::place);
  if (found != fetches_.end()) return static_cast<int>(found - fetches_.begin());
  if (slot_of(place.image) == std::ssize(images_)) {
    images_.push_back(place.image);
    colour_spaces_.push_back(maps[place.image].colour_space);
  }
  fetches_.push_back({place, maps[place.image].size});
  return static_cast<int>(fetches_.size()) - 1;
}

int Surface::slot_of(int image) const {
  return static_cast<int>(std::ranges::find(images_, image) - images_.begin());
}

bool Surface::gives_srgb(int slot, const Samplers& samplers) const {
  return colour_spaces_[slot] == ColourSpace::srgb && !samplers[images_[slot]]->texels().is_hdr;
}

std::string Surface::fetch_functions() const {
  std::string text;
  for (int i = 0; i < std::ssize(fetches_); ++i) {
    const MapUse& place = fetches_[i].place;
    const auto axes_with = [&](Addressing mode) {
      return fmt::format("bvec2({}, {})", place.addressing[0] == mode, place.addressing[1] == mode);
    };
    const bool is_plain = place.addressing == MapUse{}.addressing && !place.is_nearest;
    const std::string uv = is_plain
                               ? "at.uv"
                               : fmt::format("addressed({}, at, {}, {}, {})", i, axes_with(Addressing::clamp),
                                             axes_with(Addressing::mirror), place.is_nearest);
    text += fmt::format("Place place_{0}() {{ return transformed({0}, uv_sets[{1:d}]); }}\n", i,
                        place.uv_set > 0);
    text += fmt::format("vec4 fetch_{}(Place at) {{ return map{}_sample({}, at.ddx, at.ddy); }}\n", i,
                        slot_of(place.image), uv);
  }
  return text;
}

bool Surface::takes_tangents() const {
  const MapUse& use = material_[material_[Input::normal] ? Input::normal : Input::height];
  // A transform that turns or mirrors the picture takes its right and top elsewhere.
  const glm::mat3x2& transform = use.transform;
  return use && transform[0].x > 0 && transform[1].y > 0 && transform[0].y == 0 && transform[1].x == 0;
}

bool Surface::takes_second_uvs() const {
  return std::ranges::any_of(fetches_, [](const Fetch& fetch) { return fetch.place.uv_set > 0; });
}

std::string Surface::defines() const {
  return fmt::format("#define MOST_FETCHES {}\n{}{}{}", lit::most_fetches,
                     material_.alpha_mode == AlphaMode::mask ? "#define MASKED\n" : "",
                     material_.alpha_mode == AlphaMode::blend ? "#define BLENDED\n" : "",
                     material_.unlit ? "#define UNLIT\n" : "");
}

std::string Surface::source(const Samplers& samplers) const {
  std::string text = shader_source("scenes/lit/places.glsl");
  for (int slot = 0; slot < std::ssize(images_); ++slot) {
    text += samplers[images_[slot]]->source(fmt::format("map{}_", slot), Constants::uniform_block, slot);
    text += fmt::format("#define LIGHT_OF_MAP{}(stored) {}(stored)\n", slot,
                        gives_srgb(slot, samplers) ? "TEX_to_linear" : "");
  }
  return text + glsl_;
}

std::size_t Surface::source_hash(const Samplers& samplers) const {
  constexpr std::size_t fnv_prime = 0x100000001B3;
  std::size_t hash = glsl_hash_;
  for (int slot = 0; slot < std::ssize(images_); ++slot) {
    hash = (hash * fnv_prime) ^ samplers[images_[slot]]->source_hash(Constants::uniform_block);
    hash = (hash * fnv_prime) ^ std::size_t{gives_srgb(slot, samplers)};
  }
  return hash;
}

void Surface::bind(const gl::Program& program, const Samplers& samplers) const {
  for (int slot = 0; slot < std::ssize(images_); ++slot) samplers[images_[slot]]->bind(slot);
  for (std::size_t i = 0; i < fetches_.size(); ++i) {
    // The texture may have lost its top mips.
    const Extent resident = samplers[fetches_[i].place.image]->texels().size;
    const Extent size = resident.area() > 0 ? resident : fetches_[i].source_size;
    glm::mat4 numbers(fetches_[i].place.transform);
    numbers[3] = {size.width, size.height, 0, 0};
    program.set(fetch_uniforms[i], numbers);
  }
  program.set("base_colour_factor", material_.base_colour);
  program.set("emissive_factor", material_.emissive);
  program.set("specular_factor", material_.specular);
  program.set("roughness_factor", material_.roughness);
  program.set("metalness_factor", material_.metalness);
  const MapUse& normals = material_[Input::normal];
  program.set("normal_scale", material_.normal_scale * glm::vec2(1, normals && normals.inverted ? -1 : 1));
  program.set("occlusion_strength", material_.occlusion_strength);
  program.set("cutoff", material_.cutoff);
}

}  // namespace wavetex
