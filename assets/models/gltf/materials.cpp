#include "assets/models/gltf/materials.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <vector>

#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::gltf {
namespace {

constexpr int red = 0;
constexpr int green = 1;
constexpr int blue = 2;
constexpr int alpha = 3;

float fraction(double value) { return static_cast<float>(std::clamp(value, 0.0, 1.0)); }

template <class Vector>
Vector fractions(const std::vector<double>& numbers, float fallback, std::string_view what) {
  return glm::clamp(vector_of(numbers, Vector(fallback), what), 0.0F, 1.0F);
}

Addressing addressing_of(int wrap) {
  return wrap == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE     ? Addressing::clamp
         : wrap == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Addressing::mirror
                                                         : Addressing::repeat;
}

AlphaMode alpha_mode_of(const std::string& name) {
  if (name == "OPAQUE") return AlphaMode::opaque;
  if (name == "MASK") return AlphaMode::mask;
  if (name == "BLEND") return AlphaMode::blend;
  fail(ErrorKind::corrupt, "the alpha mode '{}' is not one of glTF's", printable(name));
}

/// Scales, then rotates anticlockwise as seen with v down, then offsets.
glm::mat3x2 uv_transform(const Properties& transform) {
  const glm::vec2 scale = vector_of(transform.numbers("scale"), glm::vec2(1), "a texture's scale");
  const auto angle = static_cast<float>(transform.number("rotation", 0));
  return {scale.x * glm::vec2(std::cos(angle), -std::sin(angle)),
          scale.y * glm::vec2(std::sin(angle), std::cos(angle)),
          vector_of(transform.numbers("offset"), glm::vec2(0), "a texture's offset")};
}

}  // namespace

MaterialReader::MaterialReader(const Document& document, Resources& resources, Asset& asset, Remarks& remarks)
    : document_(document), resources_(resources), asset_(asset), remarks_(remarks) {}

MaterialReader::Reference MaterialReader::reference(const Properties& info) {
  return {info.integer("index"), info.integer("texCoord", 0),
          info.object("extensions").object("KHR_texture_transform")};
}

UsedMaterial MaterialReader::use(int material) {
  if (const auto known = used_.find(material); known != used_.end()) return known->second;
  uv_sets_ = {-1, -1};
  if (material < 0) {
    asset_.materials.push_back({.name = "default", .metalness = 1, .double_sided = false});
  } else {
    const tinygltf::Material& source = element(document_.gltf.materials, material, "material");
    const std::string label = fmt::format("material {}", material);
    asset_.materials.push_back(about(label, [&] { return convert(source); }));
    asset_.materials.back().name = source.name.empty() ? label : printable(source.name);
  }
  return used_[material] = {static_cast<int>(asset_.materials.size()) - 1, uv_sets_,
                            static_cast<bool>(asset_.materials.back()[Input::normal])};
}

Material MaterialReader::convert(const tinygltf::Material& source) {
  Material material{.alpha_mode = alpha_mode_of(source.alphaMode),
                    .cutoff = static_cast<float>(source.alphaCutoff),
                    .double_sided = source.doubleSided,
                    .unlit = source.extensions.contains("KHR_materials_unlit")};
  const Properties older(source.extensions, "KHR_materials_pbrSpecularGlossiness");
  if (older && !material.unlit) {
    read_specular_glossiness(older, material);
  } else {
    read_metallic_roughness(source, material);
  }
  if (material.alpha_mode != AlphaMode::opaque && material[Input::base_colour]) {
    material[Input::opacity] = material[Input::base_colour];
    material[Input::opacity].channel = alpha;
  }
  if (material.unlit) return material;

  material[Input::normal] = map(reference(source.normalTexture), Role::normal);
  material.normal_scale = static_cast<float>(source.normalTexture.scale);
  material[Input::occlusion] = map(reference(source.occlusionTexture), Role::data, red);
  material.occlusion_strength = fraction(source.occlusionTexture.strength);
  material[Input::emissive] = map(reference(source.emissiveTexture), Role::colour);
  const double strength =
      Properties(source.extensions, "KHR_materials_emissive_strength").number("emissiveStrength", 1);
  // Without the map that it names, the whole surface would glow.
  if (material[Input::emissive] || source.emissiveTexture.index < 0) {
    material.emissive =
        glm::max(vector_of(source.emissiveFactor, glm::vec3(0), "its emissive factor"), 0.0F) *
        static_cast<float>(std::max(strength, 0.0));
  }
  return material;
}

void MaterialReader::read_metallic_roughness(const tinygltf::Material& source, Material& material) {
  const tinygltf::PbrMetallicRoughness& pbr = source.pbrMetallicRoughness;
  material.base_colour = fractions<glm::vec4>(pbr.baseColorFactor, 1, "its base colour");
  material[Input::base_colour] = map(reference(pbr.baseColorTexture), Role::colour);
  if (material.unlit) return;
  material.roughness = fraction(pbr.roughnessFactor);
  material.metalness = fraction(pbr.metallicFactor);
  material[Input::roughness] = map(reference(pbr.metallicRoughnessTexture), Role::data, green);
  material[Input::metalness] = map(reference(pbr.metallicRoughnessTexture), Role::data, blue);

  // Fresnel's reflectance head-on, which KHR_materials_specular tints and weakens.
  const double ior = std::max(Properties(source.extensions, "KHR_materials_ior").number("ior", 1.5), 0.0);
  const Properties specular(source.extensions, "KHR_materials_specular");
  const glm::vec3 tint =
      vector_of(specular.numbers("specularColorFactor"), glm::vec3(1), "its specular colour");
  material.specular =
      glm::clamp(tint * fraction((ior - 1) * (ior - 1) / ((ior + 1) * (ior + 1))), 0.0F, 1.0F) *
      fraction(specular.number("specularFactor", 1));
  material[Input::specular] = map(reference(specular.object("specularColorTexture")), Role::colour);
  if (specular.object("specularTexture")) remarks_.ignore("KHR_materials_specular's specularTexture");
}

/// As a non-metal that reflects the specular colour head-on, which is how that model has metals too.
void MaterialReader::read_specular_glossiness(const Properties& source, Material& material) {
  material.base_colour = fractions<glm::vec4>(source.numbers("diffuseFactor"), 1, "its diffuse colour");
  material[Input::base_colour] = map(reference(source.object("diffuseTexture")), Role::colour);
  material.specular = fractions<glm::vec3>(source.numbers("specularFactor"), 1, "its specular colour");
  material[Input::specular] = map(reference(source.object("specularGlossinessTexture")), Role::colour);
  const float gloss = fraction(source.number("glossinessFactor", 1));
  material.roughness = 1 - gloss;
  if (!material[Input::specular]) return;
  // The roughness is 1 - gloss * alpha, but a map can only give factor * (1 - alpha). That is right for a
  // gloss of 1, and otherwise out by up to 1 - gloss. A constant is out by up to gloss / 2, so it wins below
  // 2/3. Both are made right where alpha is one half.
  if (3 * gloss < 2) {
    material.roughness = 1 - gloss / 2;
    return;
  }
  material.roughness = 2 - gloss;
  material[Input::roughness] = material[Input::specular];
  material[Input::roughness].channel = alpha;
  material[Input::roughness].inverted = true;
}

/// Sets 0 and 1 keep their numbers where they can, and another takes a free one. -1 if both are taken.
int MaterialReader::place_uv_set(int set) {
  for (const int place : {0, 1}) {
    if (uv_sets_[place] == set) return place;
  }
  const int preferred = std::min(set, 1);
  for (const int place : {preferred, 1 - preferred}) {
    if (uv_sets_[place] >= 0) continue;
    uv_sets_[place] = set;
    return place;
  }
  return -1;
}

MapUse MaterialReader::map(const Reference& reference, Role role, int channel) {
  if (reference.texture < 0) return {};
  const tinygltf::Texture& texture = element(document_.gltf.textures, reference.texture, "texture");
  const int uv_set = place_uv_set(std::max(reference.transform.integer("texCoord", reference.uv_set), 0));
  if (uv_set < 0) {
    remarks_.ignore("maps on a material's third uv set");
    return {};
  }
  MapUse use{.image = map_of_texture(texture, role),
             .channel = channel,
             .uv_set = uv_set,
             .transform = uv_transform(reference.transform)};
  if (texture.sampler >= 0) {
    const tinygltf::Sampler& sampler = element(document_.gltf.samplers, texture.sampler, "sampler");
    use.addressing = {addressing_of(sampler.wrapS), addressing_of(sampler.wrapT)};
    use.is_nearest = sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST;
  }
  return use ? use : MapUse{};
}

/// The first of its images that can be had.
int MaterialReader::map_of_texture(const tinygltf::Texture& texture, Role role) {
  const auto from = [&](const char* extension) {
    return Properties(texture.extensions, extension).integer("source");
  };
  // The last two come after the plain image, as a build may lack AVIF, and DDS is a lossy copy of it.
  const std::array images{from("KHR_texture_basisu"), from("EXT_texture_webp"), texture.source,
                          from("EXT_texture_avif"), from("MSFT_texture_dds")};
  if (std::ranges::max(images) < 0) remarks_.ignore("textures with no image");
  for (const int image : images) {
    if (const int map = image < 0 ? -1 : map_of_image(image, role); map >= 0) return map;
  }
  return -1;
}

int MaterialReader::map_of_image(int image, Role role) {
  const ImageSource& source = element(document_.images, image, "image");
  if (!images_.contains(image)) {
    std::optional<MapFile>& file = images_[image];
    try {
      file = resources_.image(image);
    } catch (const Error& error) {
      remarks_.miss(error.what());
    }
  }
  const std::optional<MapFile>& file = images_[image];
  if (!file) return -1;
  const std::string place = !file->path.empty()  ? "file " + to_utf8(file->path)
                            : source.uri.empty() ? fmt::format("view {}", source.view)
                                                 : source.uri;
  const int first = image_at_.try_emplace(place, image).first->second;
  const auto [entry, is_new] =
      maps_.try_emplace({first, role == Role::normal}, static_cast<int>(asset_.maps.size()));
  if (is_new) asset_.maps.push_back(*file);
  if (is_new || role == Role::colour) asset_.maps[entry->second].description.role = role;
  return entry->second;
}

void MaterialReader::name_unused_images() {
  std::vector<std::string> labels;
  for (int image = 0; image < std::ssize(document_.images); ++image) {
    if (!images_.contains(image)) labels.push_back(resources_.image_label(image));
  }
  if (!labels.empty())
    remarks_.warn("images left out, as nothing that is drawn reads them: " + join(labels, ", "));
}

}  // namespace wavetex::gltf
