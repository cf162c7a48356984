// Models are read first. What pictures they leave in a folder are a material if they look like one, and
// otherwise each stands alone.

#include "app/commands/pack_inputs.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <span>
#include <string_view>
#include <system_error>
#include <utility>

#include "app/output/messages.hpp"
#include "assets/map_lists.hpp"
#include "assets/models/material_folder.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

void pass_over(const fs::path& path, std::string_view reason) {
  print_warning(fmt::format("{}: passed over, as {}", to_utf8(path), reason));
}

fs::path resolved(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

/// The textures of the pack that lies in this folder, if one does.
std::vector<fs::path> packed_files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  if (std::error_code ignored; !fs::is_regular_file(folder / manifest_file_name, ignored)) return files;
  try {
    for (const ManifestTexture& texture : parse_manifest(read_file(folder / manifest_file_name)).textures)
      files.push_back(resolved(folder / texture.file));
  } catch (const Error&) {
    // It is some other program's, and is passed over like any other file.
    files.clear();
  }
  return files;
}

Asset picture_asset(const fs::path& path) { return {to_utf8(path), {{.name = to_utf8(path), .path = path}}}; }

}  // namespace

PackInputs::PackInputs(const Arguments& arguments) : arguments_(arguments) {
  const bool is_alone = arguments.inputs.size() == 1;
  std::vector<Folder> folders;
  for (const fs::path& input : arguments.inputs) {
    try {
      if (std::error_code ignored; fs::is_directory(input, ignored)) {
        walk(input, is_alone ? fs::path() : resolved(input / ".").lexically_normal().parent_path().filename(),
             folders);
      } else if (is_model_file(input)) {
        add_model(input, is_alone ? fs::path() : input.stem());
      } else if (is_manifest_file(input)) {
        fail(ErrorKind::unsupported,
             "{}: a manifest cannot be packed again; give the originals that it names", to_utf8(input));
      } else {
        add(picture_asset(input), input, {});
      }
    } catch (const Error& error) {
      if (is_alone) throw;
      print_error(error.what());
      has_failures = true;
    }
  }
  for (const Folder& folder : folders) {
    for (const fs::path& file : folder.files) {
      try {
        if (is_model_file(file)) add_model(file, folder.subfolder);
      } catch (const Error& error) {
        print_error(error.what());
        has_failures = true;
      }
    }
  }
  add_pictures(std::move(folders));
}

void PackInputs::walk(const fs::path& folder, const fs::path& subfolder, std::vector<Folder>& found) {
  if (!visited_.insert(resolved(folder)).second) return pass_over(folder, "it has been searched already");
  found.push_back({folder, subfolder, list_files(folder)});
  const std::set<fs::path> listed(found.back().files.begin(), found.back().files.end());
  std::set<fs::path> others;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    if (!listed.contains(entry->path())) others.insert(entry->path());
  }
  for (const fs::path& entry : others) {
    if (to_utf8(entry.filename()).starts_with('.')) {
      pass_over(entry, "it is hidden");
    } else if (!fs::is_directory(entry, error)) {
      pass_over(entry, "it is a broken link or a special file");
    } else if (fs::equivalent(entry, arguments_.output, error)) {
      pass_over(entry, "it is the output folder");
    } else {
      try {
        walk(entry, subfolder / entry.filename(), found);
      } catch (const Error& failure) {
        print_error(failure.what());
        has_failures = true;
      }
    }
  }
}

void PackInputs::add_model(const fs::path& path, const fs::path& subfolder) {
  Asset asset = read_model(path);
  if (asset.maps.empty()) asset.warnings.push_back(asset.name + ": it has no maps to pack");
  add(std::move(asset), path, subfolder);
}

void PackInputs::add_pictures(std::vector<Folder> folders) {
  std::set<fs::path> taken;
  for (const fs::path& file : files) taken.insert(resolved(file));
  std::set<fs::path> packed;
  for (const Folder& folder : folders) {
    for (fs::path& file : packed_files_in(folder.path)) packed.insert(std::move(file));
  }
  for (Folder& folder : folders) {
    std::erase_if(folder.files, [&](const fs::path& file) {
      if (is_model_file(file) || taken.contains(resolved(file))) return true;
      const bool is_map = has_picture_extension(file) || container_named(extension_of(file));
      if (is_map && !packed.contains(resolved(file))) return false;
      pass_over(file,
                is_map ? "it is a part of a pack" : "it is not named as a picture, a texture or a model");
      return true;
    });
  }
  taken.merge(packed);

  // This decodes each map, so it too takes a few at a time.
  constexpr std::size_t at_once = 4;
  std::vector<std::optional<Asset>> materials(folders.size());
  for (std::size_t first = 0; first < folders.size(); first += at_once) {
    parallel_for(static_cast<int>(std::min(at_once, folders.size() - first)), [&](int i) {
      if (folders[first + i].files.size() > 1)
        materials[first + i] = read_material_folder(folders[first + i].path, arguments_.overrides);
    });
  }
  for (std::size_t i = 0; i < folders.size(); ++i) {
    if (!materials[i]) {
      for (const fs::path& file : folders[i].files) add(picture_asset(file), file, folders[i].subfolder);
      continue;
    }
    keep_maps(*materials[i], [&](const MapFile& map) { return !taken.contains(resolved(map.path)); });
    add(std::move(*materials[i]), folders[i].path, folders[i].subfolder);
  }
}

void PackInputs::add(Asset asset, const fs::path& source, const fs::path& subfolder) {
  for (const std::string& warning : asset.warnings) print_warning(warning);
  has_failures = has_failures || asset.lacks_maps;
  PackAsset& added = assets.emplace_back(
      PackAsset{source, asset.model != nullptr, subfolder, {}, std::move(asset.materials)});
  files.push_back(source);
  files.insert(files.end(), asset.side_files.begin(), asset.side_files.end());
  for (MapFile& file : asset.maps) {
    added.maps.push_back({file.name, file.path});
    if (!file.path.empty()) files.push_back(file.path);
    Map& map = maps_.emplace_back(Map{std::move(file)});
    if (!map.file.embedded) continue;
    if (!spool_) spool_ = std::make_unique<Spool>(fs::temp_directory_path());
    map.embedded = spool_->put(*std::exchange(map.file.embedded, nullptr));
  }
}

std::vector<Material> PackInputs::materials() const {
  std::vector<Material> all;
  int first_map = 0;
  for (const PackAsset& asset : assets) {
    std::vector<int> numbers(asset.maps.size());
    std::iota(numbers.begin(), numbers.end(), first_map);
    first_map += static_cast<int>(numbers.size());
    all.insert(all.end(), asset.materials.begin(), asset.materials.end());
    renumber_maps(std::span(all).last(asset.materials.size()), numbers);
  }
  return all;
}

MapFile PackInputs::map_file(int map) const {
  MapFile file = maps_[map].file;
  if (maps_[map].embedded) file.embedded = std::make_shared<const Bytes>(spool_->get(*maps_[map].embedded));
  return file;
}

}  // namespace wavetex::app
