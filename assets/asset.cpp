#include "assets/asset.hpp"

#include <glm/geometric.hpp>
#include <utility>

#include "assets/generated/noise.hpp"
#include "assets/models/gltf/gltf.hpp"
#include "assets/models/obj/obj.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"

namespace wavetex {
namespace {

Image normals_from_heights(const Image& heights) {
  // A rise of this many levels over two texels is a slope of 45 degrees.
  constexpr float levels_per_slope = 64;
  Image normals(heights.size());
  const auto height = [&](int x, int y) {
    return heights.at(modulo(x, heights.width()), modulo(y, heights.height())).r / levels_per_slope;
  };
  for (int y = 0; y < normals.height(); ++y) {
    for (int x = 0; x < normals.width(); ++x) {
      normals.at(x, y) =
          assets::to_rgba(0.5F + 0.5F * glm::normalize(glm::vec3(height(x - 1, y) - height(x + 1, y),
                                                                 height(x, y + 1) - height(x, y - 1), 1)));
    }
  }
  return normals;
}

/// An alpha that is 1 everywhere is not worth a test in every pixel, which keeps a GPU from testing depth
/// early.
void drop_idle_opacity(Material& material, const Subject& subject) {
  constexpr int alpha_channel = 3;
  MapUse& use = material[Input::opacity];
  if (!use || use.channel != alpha_channel || use.inverted ||
      subject.images[use.image]->description.alpha != Alpha::none)
    return;
  use = {};
  const bool is_whole = material.base_colour.a == 1 && (!subject.model || subject.model->colours.empty());
  if (is_whole && (material.alpha_mode == AlphaMode::blend || material.cutoff <= 1))
    material.alpha_mode = AlphaMode::opaque;
}

}  // namespace

bool is_model_file(const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  return extension == "obj" || extension == "gltf" || extension == "glb";
}

Asset read_model(const std::filesystem::path& path) {
  const Bytes file = read_file(path);
  Asset asset = about(to_utf8(path), [&] {
    return extension_of(path) == "obj" ? obj::read_model(file, path) : gltf::read_model(file, path);
  });
  asset.name = to_utf8(path);
  return asset;
}

SourceImage load_map(const MapFile& map, const Overrides& overrides, std::vector<std::string>& warnings) {
  const Bytes own = map.embedded ? Bytes() : read_file(map.path);
  SourceImage source = about(map.name, [&] {
    return read_source(map.name, map.embedded ? *map.embedded : own, map.description, overrides, warnings);
  });
  if (map.description.role && !overrides.role && !overrides.colour_space)
    source.role_source = map.role_source;
  // A use says what the alpha would be, and not that there is any.
  if (map.description.alpha && !overrides.alpha && !has_alpha(source.image))
    source.description.alpha = Alpha::none;
  if (!map.may_be_heights || !is_grey(source.image)) return source;
  return {.name = map.name,
          .image = normals_from_heights(source.image),
          .colour_space = ColourSpace::linear,
          .file_bytes = source.file_bytes,
          .description = {.role = Role::normal, .alpha = Alpha::none},
          .role_source = map.role_source};
}

Subject load_subject(Asset asset, const Overrides& overrides) {
  Subject subject{.name = std::move(asset.name),
                  .model = std::move(asset.model),
                  .warnings = std::move(asset.warnings),
                  .materials = std::move(asset.materials),
                  .files = std::move(asset.side_files)};
  std::vector<int> image_of(asset.maps.size(), -1);
  for (std::size_t i = 0; i < asset.maps.size(); ++i) {
    const MapFile& map = asset.maps[i];
    if (!map.path.empty()) subject.files.push_back(map.path);
    try {
      subject.images.push_back(std::make_shared<SourceImage>(load_map(map, overrides, subject.warnings)));
      image_of[i] = static_cast<int>(subject.images.size()) - 1;
    } catch (const Error& error) {
      subject.warnings.emplace_back(error.what());
    }
  }
  for (Material& material : subject.materials) {
    // Without its map, the whole surface would glow.
    if (const MapUse& glow = material[Input::emissive]; glow && image_of[glow.image] < 0)
      material.emissive = glm::vec3(0);
    for (MapUse& use : material.maps) use.image = use ? image_of[use.image] : -1;
    drop_idle_opacity(material, subject);
  }
  if (subject.images.empty())
    subject.images = subject_of("no texture", Image({64, 64}, {190, 190, 190}), overrides).images;
  return subject;
}

}  // namespace wavetex
