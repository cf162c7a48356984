#include "assets/casts.hpp"

#include <algorithm>
#include <optional>
#include <system_error>
#include <utility>
#include <vector>

#include "assets/asset.hpp"
#include "assets/generated/footage.hpp"
#include "assets/generated/knot.hpp"
#include "assets/generated/mosaic.hpp"
#include "assets/generated/textures.hpp"
#include "assets/manifest.hpp"
#include "assets/models/material_folder.hpp"
#include "assets/picture_material.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex {
namespace {

namespace fs = std::filesystem;

Subject generated_pictures() {
  const auto make = assets::corridor_textures({1024, 1024});
  Subject subject{"generated textures"};
  for (int i = 0; i < corridor_stretches; ++i)
    subject.images.push_back(subject_of(fmt::format("texture {}", i + 1), make(i)).images[0]);
  return subject;
}

/// A picture's file, the materials of a folder, or one of a pack's assets.
struct Exhibit {
  fs::path path;
  std::optional<Asset> materials{};
  std::optional<int> packed_asset{};
};

void find_packed_exhibits(const fs::path& manifest, std::vector<Exhibit>& found) {
  const Bytes file = read_file(manifest);
  const std::size_t assets = about(to_utf8(manifest), [&] { return parse_manifest(file).assets.size(); });
  for (std::size_t i = 0; i < assets; ++i) found.push_back({manifest, std::nullopt, static_cast<int>(i)});
}

Subject load_exhibit(Exhibit exhibit, const LoadOptions& options, const Overrides& overrides) {
  if (exhibit.materials) return load_subject(std::move(*exhibit.materials), overrides);
  return exhibit.packed_asset ? load_packed_subject(exhibit.path, {.layer = *exhibit.packed_asset})
                              : load_subject(exhibit.path, options, overrides);
}

/// The folder's materials, or else its pictures if it was `named`; then the materials in its subfolders.
void find_exhibits(const fs::path& folder, bool named, const Overrides& overrides,
                   std::vector<Exhibit>& found) {
  if (std::optional<Asset> materials = read_material_folder(folder, overrides)) {
    found.push_back({folder, std::move(materials)});
  } else if (named) {
    for (const fs::path& file : list_files(folder)) {
      if (has_picture_extension(file) || container_named(extension_of(file))) found.push_back({file});
    }
  }
  std::vector<fs::path> subfolders;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    // A link may lead round in a circle.
    if (entry.is_directory(ignored) && !entry.is_symlink(ignored) &&
        !to_utf8(entry.path().filename()).starts_with('.'))
      subfolders.push_back(entry.path());
  }
  std::ranges::sort(subfolders);
  // One more than fits is enough for the warning.
  for (std::size_t i = 0; i < subfolders.size() && found.size() <= corridor_stretches; ++i)
    find_exhibits(subfolders[i], false, overrides, found);
}

/// Adds a picture as a material too.
void append(Subject& all, Subject one) {
  const auto first = static_cast<int>(all.images.size());
  if (one.model || one.materials.empty()) {
    one.images.resize(1);
    one.materials = {material_for_picture(*one.images[0], 0)};
  }
  for (Material& material : one.materials) {
    for (MapUse& use : material.maps) use.image += use ? first : 0;
    all.materials.push_back(std::move(material));
  }
  all.images.insert(all.images.end(), one.images.begin(), one.images.end());
  all.files.insert(all.files.end(), one.files.begin(), one.files.end());
  all.warnings.insert(all.warnings.end(), one.warnings.begin(), one.warnings.end());
}

/// A file that cannot be opened is passed over with a warning, unless none can.
Subject load_pictures(std::span<const fs::path> given, const LoadOptions& options,
                      const Overrides& overrides) {
  std::vector<Exhibit> exhibits;
  for (const fs::path& path : given) {
    if (fs::is_directory(path)) {
      find_exhibits(path, true, overrides, exhibits);
    } else if (is_manifest_file(path)) {
      find_packed_exhibits(path, exhibits);
    } else {
      exhibits.push_back({path});
    }
  }
  if (exhibits.empty()) fail(ErrorKind::io, "{}: the folder holds no pictures", to_utf8(given[0]));
  Subject subject{to_utf8(given.size() == 1 ? given[0] : given[0].parent_path())};
  bool has_materials = false;
  for (std::size_t i = 0; i < exhibits.size(); ++i) {
    const std::string name = to_utf8(exhibits[i].path);
    if (subject.materials.size() >= corridor_stretches) {
      subject.warnings.push_back(
          exhibits[i].materials || exhibits[i].packed_asset
              ? fmt::format("{}: the corridor has {} stretches, so this and what follows it is not shown",
                            name, corridor_stretches)
              : fmt::format(
                    "{}: the corridor has {} stretches, so this and the {} files after it are not shown",
                    name, corridor_stretches, exhibits.size() - i - 1));
      break;
    }
    try {
      Subject one = load_exhibit(std::move(exhibits[i]), options, overrides);
      has_materials = has_materials || (!one.model && !one.materials.empty());
      append(subject, std::move(one));
    } catch (const Error& error) {
      if (subject.images.empty() && i + 1 == exhibits.size()) throw;
      subject.warnings.emplace_back(error.what());
    }
  }
  if (subject.materials.size() > corridor_stretches) {
    subject.warnings.push_back(fmt::format("{}: the corridor shows the first {} of its {} materials",
                                           subject.name, corridor_stretches, subject.materials.size()));
  }
  // Pictures alone are shown as they are.
  if (!has_materials) subject.materials.clear();
  return subject;
}

}  // namespace

Subject load_cast(Cast cast, std::span<const std::filesystem::path> files, const LoadOptions& options,
                  const Overrides& overrides, std::size_t embedded) {
  if (cast == Cast::pictures)
    return files.empty() ? generated_pictures() : load_pictures(files, options, overrides);
  static_assert(embedded_material == assets::default_textures.size());
  if (files.empty() && cast == Cast::model) return assets::knot_subject(overrides);
  if (files.empty())
    return embedded == embedded_material ? assets::mosaic_subject(overrides)
                                         : default_subject(embedded, overrides);
  Subject subject = load_subject(files[0], options, overrides);
  if (cast != Cast::cube || subject.faces != cube_faces) return subject;
  subject.images.clear();
  for (int face = 0; face < cube_faces; ++face)
    subject.images.push_back(load_subject(files[0], {face, options.layer}, overrides).images[0]);
  return subject;
}

}  // namespace wavetex
