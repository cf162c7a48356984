// Opening a pack beside what it was made from.

#include <map>
#include <system_error>
#include <utility>

#include "assets/asset.hpp"
#include "assets/manifest.hpp"
#include "assets/map_lists.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex {
namespace {

namespace fs = std::filesystem;

/// A manifest may name a pipe or a device, which would never end.
void require_file(const fs::path& path) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored))
    fail(ErrorKind::io, "{}: there is no such file", to_utf8(path));
}

bool is_mip_of(Extent mip, Extent size) {
  for (int level = 0; level < full_level_count(size); ++level) {
    if (level_extent(size, level) == mip) return true;
  }
  return false;
}

class PackReader {
 public:
  PackReader(const fs::path& path, const Manifest& manifest)
      : folder_(path.parent_path()), manifest_(manifest), subject_{to_utf8(path)} {}

  [[nodiscard]] Subject read(const ManifestAsset& asset) && {
    subject_.materials = asset.materials;
    if (asset.is_model) read_geometry(asset);
    std::vector<int> image_of;
    for (const ManifestMap& map : asset.maps) {
      try {
        subject_.images.push_back(std::make_shared<const SourceImage>(read_map(map)));
        image_of.push_back(static_cast<int>(subject_.images.size()) - 1);
      } catch (const Error& error) {
        if (subject_.images.empty() && &map == &asset.maps.back()) throw;
        subject_.warnings.emplace_back(error.what());
        image_of.push_back(-1);
      }
    }
    renumber_maps(subject_.materials, image_of);
    return std::move(subject_);
  }

 private:
  /// The paths to the originals were made with the folder's links resolved.
  [[nodiscard]] fs::path original_path(const fs::path& source) const {
    std::error_code ignored;
    const fs::path whole =
        (fs::weakly_canonical(fs::absolute(folder_ / "."), ignored) / source).lexically_normal();
    return folder_.is_absolute() ? whole : whole.lexically_proximate(fs::current_path(ignored));
  }

  void read_geometry(const ManifestAsset& asset) {
    try {
      const fs::path path = original_path(asset.source);
      require_file(path);
      model_ = read_model(path);
      subject_.files.push_back(path);
      subject_.files.insert(subject_.files.end(), model_.side_files.begin(), model_.side_files.end());
      if (model_.materials.size() != asset.materials.size())
        fail(ErrorKind::corrupt, "{}: its materials have changed since it was packed", model_.name);
      subject_.model = model_.model;
    } catch (const Error& error) {
      subject_.warnings.push_back(fmt::format("{}; the materials are shown without the model", error.what()));
    }
  }

  /// Absent if the manifest names none.
  [[nodiscard]] std::optional<MapFile> original_of(const ManifestMap& map) {
    if (!map.source.empty()) {
      const fs::path path = original_path(map.source);
      require_file(path);
      subject_.files.push_back(path);
      return MapFile{.name = to_utf8(path), .path = path, .may_be_heights = map.reading.role == Role::normal};
    }
    if (map.embedded.empty() || !model_.model) return std::nullopt;
    for (const MapFile& file : model_.maps) {
      if (file.name == model_.name + map.embedded) return file;
    }
    fail(ErrorKind::corrupt, "{}{}: the model has it no longer", model_.name, map.embedded);
  }

  [[nodiscard]] SourceImage read_map(const ManifestMap& map) {
    const fs::path path = folder_ / manifest_.textures[map.texture].file;
    require_file(path);
    subject_.files.push_back(path);
    SourceImage packed = load_map({.name = to_utf8(path), .path = path}, map.reading, subject_.warnings);
    if (!packed.stored) fail(ErrorKind::corrupt, "{}: it is a picture, and not a texture", packed.name);
    packed.role_source = "the manifest";
    packed.stored = textures_.try_emplace(map.texture, packed.stored).first->second;
    try {
      const std::optional<MapFile> file = original_of(map);
      if (!file) return packed;
      SourceImage original = load_map(*file, map.reading, subject_.warnings);
      if (!is_mip_of(packed.stored->size, original.image.size()))
        fail(ErrorKind::corrupt, "{}: its size has changed since it was packed", original.name);
      original.stored = packed.stored;
      original.file_bytes = packed.file_bytes;
      original.role_source = packed.role_source;
      original.has_original = true;
      return original;
    } catch (const Error& error) {
      subject_.warnings.push_back(fmt::format("{}; {} is shown with no original", error.what(), packed.name));
      return packed;
    }
  }

  fs::path folder_;
  const Manifest& manifest_;
  Subject subject_;
  Asset model_;
  /// So that maps which were stored once share one texture.
  std::map<int, std::shared_ptr<const Texture>> textures_;
};

}  // namespace

Subject load_packed_subject(const fs::path& path, const LoadOptions& options) {
  const Bytes file = read_file(path);
  return about(to_utf8(path), [&] {
    const Manifest manifest = parse_manifest(file);
    const auto count = static_cast<int>(manifest.assets.size());
    if (options.layer < 0 || options.layer >= count || options.face != 0)
      fail(ErrorKind::usage, "the pack has no faces, and its assets are the layers 0 to {}", count - 1);
    Subject subject = PackReader(path, manifest).read(manifest.assets[options.layer]);
    subject.layers = count;
    return subject;
  });
}

}  // namespace wavetex
