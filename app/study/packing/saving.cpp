#include "app/study/packing/saving.hpp"

#include <algorithm>
#include <system_error>

#include "app/study/packing/pack_folder.hpp"
#include "assets/asset.hpp"
#include "codecs/core/file_io.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

bool are_equal(const Texture& a, const Texture& b) {
  return a.spec == b.spec && a.size == b.size && a.colour_space == b.colour_space &&
         a.description == b.description && a.levels == b.levels;
}

/// A pack that was opened has its model among its files.
fs::path source_of(const Subject& subject) {
  const auto model = std::ranges::find_if(subject.files, is_model_file);
  return subject.model && is_manifest_file(from_utf8(subject.name)) && model != subject.files.end()
             ? *model
             : from_utf8(subject.name);
}

}  // namespace

SavedPack save_pack(const Subject& subject, std::span<const std::shared_ptr<const Texture>> textures,
                    const fs::path& folder, bool to_srgb) {
  PackAsset asset{.source = source_of(subject), .materials = subject.materials};
  asset.is_model = subject.model && is_model_file(asset.source);
  std::vector<fs::path> inputs = subject.files;
  inputs.push_back(from_utf8(subject.name));
  for (const auto& image : subject.images) {
    std::error_code ignored;
    const fs::path path = from_utf8(image->name);
    asset.maps.push_back({.name = image->name,
                          .path = fs::is_regular_file(path, ignored) ? path : fs::path(),
                          .reading = reading_of(*image, to_srgb)});
    inputs.push_back(path);
  }
  PackFolder pack(folder, inputs);
  for (std::size_t i = 0; i < std::min(textures.size(), asset.maps.size()); ++i) {
    if (!textures[i]) continue;
    const auto twin = std::ranges::find_if(
        textures, [&](const auto& other) { return other && are_equal(*other, *textures[i]); });
    asset.maps[i].texture = static_cast<int>(twin - textures.begin());
    if (&*twin == &textures[i]) pack.keep(*asset.maps[i].texture, *textures[i]);
  }
  return pack.commit({&asset, 1});
}

}  // namespace wavetex::app
