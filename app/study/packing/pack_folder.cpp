#include "app/study/packing/pack_folder.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string_view>
#include <system_error>
#include <utility>

#include "assets/map_lists.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

/// The length of the UTF-8 character beyond ASCII that the text starts with, or 0.
std::size_t wide_character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  const auto continues = [](char byte) { return (byte & 0xC0) == 0x80; };
  return length > 0 && length <= text.size() && std::ranges::all_of(text.substr(1, length - 1), continues)
             ? length
             : 0;
}

/// One name that every file system takes, and that leads nowhere else.
std::string safe_name(std::string_view wanted) {
  constexpr std::size_t longest = 100;
  std::string name;
  while (!wanted.empty() && name.size() < longest) {
    const std::size_t wide = wide_character_length(wanted);
    const char letter = wanted[0];
    const bool is_plain = wide == 0 && (std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
                                        letter == '-' || letter == '_' || (letter == '.' && !name.empty()));
    if (wide > 0 || is_plain) {
      name += wanted.substr(0, std::max<std::size_t>(wide, 1));
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
    wanted.remove_prefix(std::max<std::size_t>(wide, 1));
  }
  while (!name.empty() && (name.back() == '.' || name.back() == '_')) name.pop_back();
  if (name.empty()) return "map";
  // Windows takes these for devices, whatever follows a dot.
  std::string word = to_lower(name.substr(0, name.find('.')));
  if (word.size() == 4 && std::isdigit(static_cast<unsigned char>(word.back())) != 0) word.back() = '#';
  constexpr std::array<std::string_view, 6> devices{"con", "prn", "aux", "nul", "com#", "lpt#"};
  return std::ranges::count(devices, word) > 0 ? "_" + name : name;
}

/// What a map's name has after its model's, or nothing if it is not inside that.
std::string embedded_name(const PackAsset& asset, const PackAsset::Map& map) {
  const std::string model = to_utf8(asset.source);
  return asset.is_model && map.path.empty() && map.name.starts_with(model) ? map.name.substr(model.size())
                                                                           : "";
}

std::string stem_for(const PackAsset& asset, const PackAsset::Map& map) {
  const std::string embedded = embedded_name(asset, map);
  if (embedded.empty()) return to_utf8(from_utf8(map.name).stem());
  return to_utf8(asset.source.stem()) + "_" + to_utf8(from_utf8(safe_name(embedded)).stem());
}

fs::path resolved(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

}  // namespace

Overrides reading_of(const SourceImage& map, bool to_srgb) {
  const bool says_alpha = !map.alpha_is_guessed && map.description.alpha != Alpha::none;
  return {.role = map.description.role,
          .alpha = says_alpha ? map.description.alpha : std::nullopt,
          .cutoff = map.description.cutoff,
          .colour_space = map.colour_space,
          .to_srgb = to_srgb};
}

PackFolder::PackFolder(fs::path folder, std::span<const fs::path> inputs) : folder_(std::move(folder)) {
  if (std::error_code ignored; fs::exists(folder_, ignored) && !fs::is_directory(folder_, ignored))
    fail(ErrorKind::usage, "{}: a pack is written to a folder, and this is a file", to_utf8(folder_));
  for (const fs::path& input : inputs) inputs_.insert(resolved(input));
}

PackFolder::~PackFolder() {
  spool_.reset();
  std::error_code ignored;
  for (; !made_.empty(); made_.pop_back()) fs::remove(made_.back(), ignored);
}

void PackFolder::make_folders(const fs::path& folder) {
  std::error_code ignored;
  if (folder.empty() || fs::is_directory(folder, ignored)) return;
  if (folder.has_relative_path()) make_folders(folder.parent_path());
  if (fs::is_directory(folder, ignored)) return;
  make_folder(folder);
  made_.push_back(folder);
}

void PackFolder::keep(int number, const Texture& texture) {
  const Container& standard = require_container("ktx2");
  const Container& container =
      standard_form(texture.spec) && standard.holds(texture.spec) ? standard : require_container("wtx");
  Kept kept{.extension = std::string(container.extension),
            .entry = {.format = texture.spec.text(),
                      .size = texture.size,
                      .levels = static_cast<int>(texture.levels.size()),
                      .gpu_bytes = gpu_bytes(texture),
                      .swizzle = texture.description.swizzle}};
  const Bytes file = write_texture(container, texture, {.on_warning = [&kept](const std::string& message) {
                                     kept.warnings.push_back(message);
                                   }});
  const std::scoped_lock lock(mutex_);
  make_folders(folder_);
  if (!spool_) spool_.emplace(folder_);
  kept.slot = spool_->put(file);
  kept_[number] = std::move(kept);
}

/// A link there could lead out of the folder.
fs::path PackFolder::safe_subfolder(const fs::path& wanted) const {
  fs::path subfolder;
  for (const fs::path& part : wanted) {
    if (part.empty() || part == ".") continue;
    std::string name = safe_name(to_utf8(part));
    for (std::error_code ignored;; name += '_') {
      const fs::file_status status = fs::symlink_status(folder_ / subfolder / from_utf8(name), ignored);
      if (!fs::exists(status) || fs::is_directory(status)) break;
    }
    subfolder /= from_utf8(name);
  }
  return subfolder;
}

/// A name that no other texture has, and that is neither an input nor a link.
fs::path PackFolder::claim(const fs::path& subfolder, const std::string& stem, const std::string& extension) {
  for (int copy = 1;; ++copy) {
    const std::string name = safe_name(stem) + (copy == 1 ? "" : fmt::format("-{}", copy));
    fs::path file = subfolder / from_utf8(fmt::format("{}.{}", name, extension));
    std::error_code ignored;
    const fs::file_status status = fs::symlink_status(folder_ / file, ignored);
    const auto is_this_file = [&](const fs::path& input) {
      return fs::equivalent(input, folder_ / file, ignored);
    };
    if (fs::exists(status) && (!fs::is_regular_file(status) || std::ranges::any_of(inputs_, is_this_file)))
      continue;
    if (claimed_.insert(to_lower(to_utf8(file))).second) return file;
  }
}

void PackFolder::write(const fs::path& file, ByteSpan bytes) {
  const fs::path path = folder_ / file;
  make_folders(path.parent_path());
  if (std::error_code ignored; !fs::exists(path, ignored)) made_.push_back(path);
  write_file(path, bytes);
}

fs::path PackFolder::path_back_to(const fs::path& original) const {
  if (std::error_code ignored; original.empty() || !fs::exists(original, ignored)) return {};
  // The file's own name stays, since a model is told by its extension.
  return (resolved(original.has_parent_path() ? original.parent_path() : ".") / original.filename())
      .lexically_normal()
      .lexically_proximate(resolved(folder_));
}

SavedPack PackFolder::commit(std::span<const PackAsset> assets) {
  SavedPack saved;
  Manifest manifest;
  for (const PackAsset& asset : assets) {
    ManifestAsset entry{.is_model = asset.is_model, .materials = asset.materials};
    std::vector<int> map_of;
    for (const PackAsset::Map& map : asset.maps) {
      map_of.push_back(map.texture ? static_cast<int>(entry.maps.size()) : -1);
      saved.files.emplace_back();
      if (!map.texture) continue;
      Kept& kept = kept_.at(*map.texture);
      if (!kept.position) {
        kept.entry.file = claim(safe_subfolder(asset.subfolder), stem_for(asset, map), kept.extension);
        write(kept.entry.file, spool_->get(kept.slot));
        kept.position = static_cast<int>(manifest.textures.size());
        manifest.textures.push_back(kept.entry);
        for (const std::string& warning : kept.warnings)
          saved.warnings.push_back(fmt::format("{}: {}", to_utf8(folder_ / kept.entry.file), warning));
      }
      saved.files.back() = folder_ / kept.entry.file;
      entry.maps.push_back({path_back_to(map.path), embedded_name(asset, map), *kept.position, map.reading});
    }
    if (entry.maps.empty()) continue;
    entry.source = path_back_to(asset.source);
    renumber_maps(entry.materials, map_of);
    manifest.assets.push_back(std::move(entry));
  }
  if (manifest.assets.empty()) fail(ErrorKind::io, "{}: there is no texture to write", to_utf8(folder_));
  const fs::path name = claim({}, to_utf8(fs::path(manifest_file_name).stem()), "json");
  write(name, bytes_of(manifest_text(manifest)));
  saved.manifest = folder_ / name;
  made_.clear();
  return saved;
}

}  // namespace wavetex::app
