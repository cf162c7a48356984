// From MTL's Phong statements, and its PBR extension's, to a metallic-roughness material.

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <optional>
#include <string_view>

#include "assets/map_names.hpp"
#include "assets/models/obj/maps.hpp"
#include "assets/models/obj/obj.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/image/srgb.hpp"

namespace wavetex::obj {
namespace {

constexpr int alpha_channel = 3;

float fraction(float value) { return std::clamp(value, 0.0F, 1.0F); }

/// Throughout, a map stands alone: exporters write any number beside one, black included.
class Converter {
 public:
  Converter(const LibraryMaterial& source, int tile, Maps& maps, Remarks& remarks, Material& material)
      : source_(source), tile_(tile), maps_(maps), remarks_(remarks), material_(material) {}

  void convert() {
    for (const std::string& statement : source_.ignored) remarks_.ignore(statement);
    read_colours();
    read_normals();
    read_surface();
    read_specular();
    read_opacity();
    const MapStatement* ambient = statement("map_ka");
    const MapStatement* diffuse = statement("map_kd");
    if (ambient && (!diffuse || ambient->file != diffuse->file)) remarks_.ignore("map_Ka");
  }

 private:
  [[nodiscard]] std::optional<glm::vec3> colour(std::string_view keyword) const {
    const auto found = source_.numbers.find(keyword);
    return found == source_.numbers.end() ? std::nullopt : std::optional(found->second);
  }
  [[nodiscard]] std::optional<float> number(std::string_view keyword) const {
    const std::optional<glm::vec3> values = colour(keyword);
    return values ? std::optional(values->x) : std::nullopt;
  }
  [[nodiscard]] const MapStatement* statement(std::string_view keyword) const {
    const auto found = source_.maps.find(keyword);
    return found == source_.maps.end() ? nullptr : &found->second;
  }

  /// Gives an input the statement's map, unless it has one. True if it now has that one.
  bool feed(Input input, std::string_view keyword, Role role, int channel = 0) {
    const MapStatement* map = statement(keyword);
    if (!map) return false;
    if (material_[input]) {
      remarks_.ignore(fmt::format("{} beside another {} map", keyword, input_names[static_cast<int>(input)]));
      return false;
    }
    material_[input] = maps_.use(*map, source_.folder, tile_, role);
    if (role == Role::data && input != Input::specular)
      material_[input].channel = map->channel.value_or(channel);
    return static_cast<bool>(material_[input]);
  }

  void read_colours() {
    if (feed(Input::base_colour, "map_kd", Role::colour)) {
      material_.base_colour = glm::vec4(1);
    } else if (const std::optional<glm::vec3> diffuse = colour("kd"); diffuse && !statement("map_kd")) {
      material_.base_colour = linear_colour(*diffuse);
    }
    // It is an amount of light, which may pass 1, and so is linear. Beside a map, any but black is its
    // strength.
    const glm::vec3 glow = glm::max(colour("ke").value_or(glm::vec3(0)), 0.0F);
    if (feed(Input::emissive, "map_ke", Role::colour)) {
      material_.emissive = glow == glm::vec3(0) ? glm::vec3(1) : glow;
    } else if (!statement("map_ke")) {
      material_.emissive = glow;
    }
  }

  void read_normals() {
    const MapStatement* normals = statement("norm");
    const MapStatement* bump = statement("bump");
    if (normals && bump && normals->file != bump->file) remarks_.ignore("bump beside norm");
    if (!normals && !bump) return;
    // One channel can only be heights.
    const bool is_heights = !normals && bump->channel;
    feed(is_heights ? Input::height : Input::normal, normals ? "norm" : "bump",
         is_heights ? Role::data : Role::normal);
    material_.normal_scale = (normals ? normals : bump)->bump_multiplier;
  }

  [[nodiscard]] float roughness_of_exponent() const {
    const float exponent = std::max(number("ns").value_or(0), 0.0F);
    // Blender writes 1000 (1 - roughness)^2.
    if (source_.is_from_blender) return 1 - std::sqrt(fraction(exponent / 1000));
    // Blinn-Phong's exponent is 2 / alpha^2 - 2 (Walter et al., 2007), and alpha is the roughness squared.
    return std::pow(2 / (exponent + 2), 0.25F);
  }

  void read_surface() {
    feed(Input::roughness, "map_pr", Role::data);
    feed(Input::metalness, "map_pm", Role::data);
    feed(Input::occlusion, "map_ao", Role::data);
    // The letters name the channels, and A is ambient occlusion.
    feed(Input::occlusion, "map_orm", Role::data, 0);
    feed(Input::roughness, "map_orm", Role::data, 1);
    feed(Input::metalness, "map_orm", Role::data, 2);
    feed(Input::roughness, "map_rma", Role::data, 0);
    feed(Input::metalness, "map_rma", Role::data, 1);
    feed(Input::occlusion, "map_rma", Role::data, 2);
    // The exponent's map is gloss, but Blender puts roughness there, and metalness in the reflection map.
    if (feed(Input::roughness, "map_ns", Role::data))
      material_[Input::roughness].inverted = !source_.is_from_blender;
    if (source_.is_from_blender) {
      feed(Input::metalness, "refl", Role::data);
    } else if (statement("refl")) {
      remarks_.ignore("refl");
    }
    material_.roughness =
        material_[Input::roughness] ? 1 : fraction(number("pr").value_or(roughness_of_exponent()));
    material_.metalness = material_[Input::metalness] ? 1 : fraction(number("pm").value_or(0));
  }

  void read_specular() {
    // So the usual Ks of 0.5 reflects the usual 4%.
    constexpr float reflectance_of_white = 0.08F;
    // Those below have no highlight, and those above trace rays.
    constexpr float phong_model = 2;
    const float model = number("illum").value_or(phong_model);
    if (model > phong_model) remarks_.ignore(fmt::format("illum {}", model));
    const bool is_pbr = number("pr") || material_[Input::roughness];
    if (feed(Input::specular, "map_ks", Role::data)) {
      material_.specular = glm::vec3(reflectance_of_white);
    } else if (model < phong_model && !is_pbr) {
      material_.specular = glm::vec3(0);
    } else if (const std::optional<glm::vec3> specular = colour("ks")) {
      material_.specular = reflectance_of_white * glm::clamp(*specular, 0.0F, 1.0F);
    }
  }

  /// Unless its file cannot have an alpha, or its name says that the alpha is something else.
  [[nodiscard]] bool may_hold_opacity(const MapUse& use) const {
    const std::filesystem::path& path = maps_.file(use).path;
    const std::optional<NamedMap> named = map_named(to_utf8(path.stem()));
    return extension_of(path) != "jpg" && extension_of(path) != "jpeg" &&
           (!named || named->in_alpha.value_or(MapKind::opacity) == MapKind::opacity);
  }

  void read_opacity() {
    float opacity = fraction(number("d").value_or(1 - number("tr").value_or(0)));
    if (opacity == 0) {
      // Exporters disagree on which way these run, and nobody exports what cannot be seen.
      if (!statement("map_d")) remarks_.ignore(number("d") ? "d 0" : "Tr 1");
      opacity = 1;
    }
    material_.base_colour.a = opacity;

    bool is_gradual = opacity < 1;
    MapUse& use = material_[Input::opacity];
    const MapUse& diffuse = material_[Input::base_colour];
    if (feed(Input::opacity, "map_d", Role::data)) {
      const Opacity found = maps_.opacity_in(use, statement("map_d")->channel, use.image == diffuse.image);
      use.channel = found.channel;
      is_gradual = is_gradual || found.is_gradual;
    } else if (diffuse && may_hold_opacity(diffuse)) {
      use = diffuse;
      use.channel = alpha_channel;
    }
    material_.alpha_mode = is_gradual ? AlphaMode::blend : use ? AlphaMode::mask : AlphaMode::opaque;
  }

  const LibraryMaterial& source_;
  int tile_;
  Maps& maps_;
  Remarks& remarks_;
  Material& material_;
};

}  // namespace

glm::vec4 linear_colour(glm::vec3 srgb) {
  return {srgb_to_linear(fraction(srgb.r)), srgb_to_linear(fraction(srgb.g)),
          srgb_to_linear(fraction(srgb.b)), 1};
}

void convert_material(const LibraryMaterial& source, int tile, Maps& maps, Remarks& remarks,
                      Material& material) {
  Converter(source, tile, maps, remarks, material).convert();
}

}  // namespace wavetex::obj
