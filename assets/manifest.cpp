#include "assets/manifest.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/gtc/type_ptr.hpp>
#include <nlohmann/json.hpp>
#include <span>
#include <string_view>

#include "codecs/containers/marks.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"

namespace wavetex {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr const char* format_mark = "wavetex pack";
constexpr int version = 1;
constexpr std::size_t max_manifest_bytes = 64 << 20;
/// Ours has 8. The library copies a value by recursion.
constexpr int max_depth = 32;

constexpr std::array<std::string_view, 3> alpha_mode_names{"opaque", "mask", "blend"};
constexpr std::array<std::string_view, 3> addressing_names{"repeat", "clamp", "mirror"};
constexpr std::array<std::string_view, 2> colour_space_names{"srgb", "linear"};
constexpr std::array<std::string_view, 4> channel_names{"r", "g", "b", "a"};

template <class Enum, std::size_t Count>
std::string name_of(Enum value, const std::array<std::string_view, Count>& names) {
  return std::string(names[static_cast<std::size_t>(value)]);
}

template <class Enum, std::size_t Count>
Enum named(const Json& json, const std::array<std::string_view, Count>& names) {
  const auto name = json.get<std::string>();
  const auto found = std::ranges::find(names, name);
  if (found == names.end())
    fail(ErrorKind::corrupt, "'{}' is not one of {}", printable(name), join(names, ", "));
  return static_cast<Enum>(found - names.begin());
}

std::string key_of(int input) { return replace_all(std::string(input_names[input]), " ", "_"); }

bool takes_three_channels(Input input) {
  return input == Input::base_colour || input == Input::normal || input == Input::emissive;
}

std::string path_text(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

/// In its shortest digits: as a double, 0.6F would be 0.6000000238418579.
Json number(float value) { return parse_number(fmt::format("{}", value)).value_or(0); }

template <class Glm>
Json numbers(const Glm& vector) {
  Json array = Json::array();
  for (const float value : std::span(glm::value_ptr(vector), sizeof vector / sizeof(float)))
    array.push_back(number(value));
  return array;
}

float read_number(const Json& json) {
  const auto value = json.get<double>();
  if (std::abs(value) > std::numeric_limits<float>::max()) fail(ErrorKind::corrupt, "{} is too large", value);
  return static_cast<float>(value);
}

template <class Glm>
void read_numbers(const Json& json, Glm& vector) {
  for (std::size_t i = 0; i < sizeof vector / sizeof(float); ++i)
    glm::value_ptr(vector)[i] = read_number(json.at(i));
}

/// A whole number below `limit`.
std::size_t read_below(const Json& object, const char* key, std::size_t limit) {
  const Json& value = object.at(key);
  if (!value.is_number_unsigned() || value.get<std::size_t>() >= limit)
    fail(ErrorKind::corrupt, "'{}' must be a whole number below {}", key, limit);
  return value.get<std::size_t>();
}

int read_index(const Json& object, const char* key, std::size_t count) {
  return static_cast<int>(read_below(object, key, count));
}

Json json_of(const Material& material, const ManifestAsset& asset, const Manifest& manifest) {
  Json inputs = Json::object();
  for (int input = 0; input < input_count; ++input) {
    const MapUse& use = material.maps[input];
    if (!use) continue;
    inputs[key_of(input)] = {
        {"map", use.image},
        {"file", path_text(manifest.textures[asset.maps[use.image].texture].file)},
        {"channels", takes_three_channels(Input{input}) ? "rgb" : name_of(use.channel, channel_names)},
        {"inverted", use.inverted},
        {"uv_set", use.uv_set},
        {"transform", numbers(use.transform)},
        {"addressing", Json::array({name_of(use.addressing[0], addressing_names),
                                    name_of(use.addressing[1], addressing_names)})},
        {"nearest", use.is_nearest}};
  }
  return {{"name", material.name},
          {"base_colour", numbers(material.base_colour)},
          {"roughness", number(material.roughness)},
          {"metalness", number(material.metalness)},
          {"emissive", numbers(material.emissive)},
          {"specular", numbers(material.specular)},
          {"normal_scale", number(material.normal_scale)},
          {"occlusion_strength", number(material.occlusion_strength)},
          {"alpha_mode", name_of(material.alpha_mode, alpha_mode_names)},
          {"cutoff", number(material.cutoff)},
          {"double_sided", material.double_sided},
          {"unlit", material.unlit},
          {"inputs", inputs}};
}

Material read_material(const Json& json, std::size_t map_count) {
  Material material{.name = json.at("name").get<std::string>(),
                    .roughness = read_number(json.at("roughness")),
                    .metalness = read_number(json.at("metalness")),
                    .normal_scale = read_number(json.at("normal_scale")),
                    .occlusion_strength = read_number(json.at("occlusion_strength")),
                    .alpha_mode = named<AlphaMode>(json.at("alpha_mode"), alpha_mode_names),
                    .cutoff = read_number(json.at("cutoff")),
                    .double_sided = json.at("double_sided").get<bool>(),
                    .unlit = json.at("unlit").get<bool>()};
  read_numbers(json.at("base_colour"), material.base_colour);
  read_numbers(json.at("emissive"), material.emissive);
  read_numbers(json.at("specular"), material.specular);
  for (int input = 0; input < input_count; ++input) {
    if (!json.at("inputs").contains(key_of(input))) continue;
    const Json& from = json.at("inputs").at(key_of(input));
    MapUse& use = material.maps[input];
    use.image = read_index(from, "map", map_count);
    if (!takes_three_channels(Input{input})) use.channel = named<int>(from.at("channels"), channel_names);
    use.inverted = from.at("inverted").get<bool>();
    use.uv_set = read_index(from, "uv_set", 2);
    read_numbers(from.at("transform"), use.transform);
    for (std::size_t axis = 0; axis < 2; ++axis)
      use.addressing[axis] = named<Addressing>(from.at("addressing").at(axis), addressing_names);
    use.is_nearest = from.at("nearest").get<bool>();
  }
  return material;
}

Json json_of(const ManifestMap& map) {
  Json json{{"texture", map.texture}};
  if (!map.source.empty()) json["source"] = path_text(map.source);
  if (!map.embedded.empty()) json["embedded"] = map.embedded;
  const Overrides& reading = map.reading;
  if (reading.role) json["role"] = name_of(*reading.role, role_names);
  if (reading.colour_space) json["colour_space"] = name_of(*reading.colour_space, colour_space_names);
  if (reading.alpha) json["alpha"] = name_of(*reading.alpha, alpha_names);
  if (reading.alpha == Alpha::cutout) json["cutoff"] = number(reading.cutoff);
  if (reading.to_srgb) json["to_srgb"] = true;
  return json;
}

ManifestMap read_map(const Json& json, std::size_t texture_count) {
  ManifestMap map{.source = from_utf8(json.value("source", "")),
                  .embedded = json.value("embedded", ""),
                  .texture = read_index(json, "texture", texture_count)};
  Overrides& reading = map.reading;
  if (json.contains("role")) reading.role = named<Role>(json.at("role"), role_names);
  if (json.contains("colour_space"))
    reading.colour_space = named<ColourSpace>(json.at("colour_space"), colour_space_names);
  if (json.contains("alpha")) reading.alpha = named<Alpha>(json.at("alpha"), alpha_names);
  if (json.contains("cutoff")) reading.cutoff = std::clamp(read_number(json.at("cutoff")), 0.0F, 1.0F);
  reading.to_srgb = json.value("to_srgb", false);
  return map;
}

ManifestTexture read_texture_entry(const Json& json) {
  const auto name = json.at("file").get<std::string>();
  const fs::path file = from_utf8(name).lexically_normal();
  if (file.empty() || file.has_root_path() || *file.begin() == "..")
    fail(ErrorKind::corrupt, "the texture '{}' is not in the manifest's folder", printable(name));
  const auto swizzle = json.at("swizzle").get<std::string>();
  if (!parse_swizzle(swizzle)) fail(ErrorKind::corrupt, "'{}' is not a swizzle", printable(swizzle));
  return {file,
          json.at("format").get<std::string>(),
          {read_index(json, "width", max_side + 1), read_index(json, "height", max_side + 1)},
          read_index(json, "levels", full_level_count({max_side, max_side}) + 1),
          read_below(json, "gpu_bytes", SIZE_MAX),
          *parse_swizzle(swizzle)};
}

Manifest read_manifest(const Json& json) {
  if (!json.is_object() || !json.contains("format") || json.at("format") != format_mark)
    fail(ErrorKind::unsupported, "it is not the manifest of a pack");
  if (json.at("version") != version) {
    fail(ErrorKind::unsupported, "the manifest has version {}, and this wavetex reads version {}",
         printable(json.at("version").dump()), version);
  }
  Manifest manifest;
  for (const Json& texture : json.at("textures")) manifest.textures.push_back(read_texture_entry(texture));
  for (const Json& from : json.at("assets")) {
    ManifestAsset& asset = manifest.assets.emplace_back();
    asset.source = from_utf8(from.value("source", ""));
    asset.is_model = from.at("kind") == "model";
    for (const Json& map : from.at("maps")) asset.maps.push_back(read_map(map, manifest.textures.size()));
    if (asset.maps.empty()) fail(ErrorKind::corrupt, "an asset has no maps");
    for (const Json& material : from.at("materials"))
      asset.materials.push_back(read_material(material, asset.maps.size()));
  }
  if (manifest.assets.empty()) fail(ErrorKind::corrupt, "the manifest has no assets");
  return manifest;
}

}  // namespace

bool is_manifest_file(const fs::path& path) { return extension_of(path) == "json"; }

std::string manifest_text(const Manifest& manifest) {
  Json textures = Json::array();
  std::size_t total = 0;
  for (const ManifestTexture& texture : manifest.textures) {
    total += texture.gpu_bytes;
    textures.push_back({{"file", path_text(texture.file)},
                        {"format", texture.format},
                        {"width", texture.size.width},
                        {"height", texture.size.height},
                        {"levels", texture.levels},
                        {"gpu_bytes", texture.gpu_bytes},
                        {"swizzle", std::string(text_of(texture.swizzle))}});
  }
  Json assets = Json::array();
  for (const ManifestAsset& asset : manifest.assets) {
    Json json{{"kind", asset.is_model ? "model" : asset.materials.empty() ? "picture" : "material"}};
    if (!asset.source.empty()) json["source"] = path_text(asset.source);
    json["maps"] = Json::array();
    json["materials"] = Json::array();
    for (const ManifestMap& map : asset.maps) json["maps"].push_back(json_of(map));
    for (const Material& material : asset.materials)
      json["materials"].push_back(json_of(material, asset, manifest));
    assets.push_back(std::move(json));
  }
  const Json root{{"format", format_mark},
                  {"version", version},
                  {"gpu_bytes", total},
                  {"textures", textures},
                  {"assets", assets}};
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Manifest parse_manifest(ByteSpan file) {
  if (file.size() > max_manifest_bytes)
    fail(ErrorKind::too_large, "the manifest is too large: the limit is {} MiB", max_manifest_bytes >> 20);
  const auto limit_depth = [](int depth, Json::parse_event_t, Json&) {
    if (depth > max_depth) fail(ErrorKind::corrupt, "the manifest is nested too deeply");
    return true;
  };
  try {
    return read_manifest(Json::parse(text_of(file), limit_depth));
  } catch (const Json::exception& error) {
    // The library starts with a code in brackets.
    const std::string_view what = error.what();
    fail(ErrorKind::corrupt, "the manifest is damaged: {}", printable(what.substr(what.find(' ') + 1)));
  }
}

}  // namespace wavetex
