#include "app/viewer/jobs/listing.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "assets/manifest.hpp"
#include "assets/models/material_folder.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

/// Whether it brings its own maps.
bool is_whole(const fs::path& path) { return is_model_file(path) || path.filename() == manifest_file_name; }

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::vector<fs::path> openable_files(const fs::path& folder) {
  std::vector<fs::path> files = list_files(folder);
  std::erase_if(files, [](const fs::path& file) { return !is_openable(file); });
  return files;
}

/// Those that can be listed.
template <class Predicate>
std::vector<fs::path> entries_where(const fs::path& folder, Predicate is_wanted) {
  std::vector<fs::path> paths;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    if (!to_utf8(entry->path().filename()).starts_with('.') && is_wanted(entry->path()))
      paths.push_back(entry->path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::vector<fs::path> openable_folders(const fs::path& parent) {
  return entries_where(parent,
                       [](const fs::path& folder) { return !entries_where(folder, is_openable).empty(); });
}

std::vector<fs::path> neighbours_of(const fs::path& path) {
  try {
    return is_folder(path) ? openable_folders(path.parent_path()) : openable_files(path.parent_path());
  } catch (const Error&) {
    return {};  // A file can be read in a folder that cannot be listed.
  }
}

fs::path normal_form(const fs::path& given) {
  const fs::path path = fs::absolute(given).lexically_normal();
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace

bool is_openable(const fs::path& path) {
  return has_picture_extension(path) || container_named(extension_of(path)) || is_whole(path);
}

Opening paired(Opening opening) {
  std::vector<fs::path>& files = opening.files;
  std::ranges::transform(files, files.begin(), normal_form);
  if (files.size() == 2 && opening.source.empty() && !opening.position) {
    if (container_named(extension_of(files[1])) && has_picture_extension(files[0]))
      std::swap(files[0], files[1]);
    if (container_named(extension_of(files[0])) && has_picture_extension(files[1])) {
      opening.source = files[1];
      files.pop_back();
    }
  }
  if (!opening.source.empty()) opening.source = normal_form(opening.source);
  if (opening.environment && !opening.environment->empty())
    opening.environment = normal_form(*opening.environment);
  return opening;
}

std::optional<Asset> enter_folder(Opening& opening) {
  std::vector<fs::path>& files = opening.files;
  while (!files.empty() && is_folder(files[0])) {
    std::vector<fs::path> inside = openable_files(files[0]);
    if (std::ranges::any_of(inside, is_whole)) {
      // The pictures beside a model are most often its own maps.
      std::stable_partition(inside.begin(), inside.end(), is_whole);
    } else if (inside.empty()) {
      inside = openable_folders(files[0]);
    } else if (std::optional<Asset> material = read_material_folder(files[0], opening.overrides)) {
      return material;
    }
    if (inside.empty()) fail(ErrorKind::io, "{}: the folder holds nothing to open", to_utf8(files[0]));
    files.insert(files.erase(files.begin()), inside.begin(), inside.end());
    opening.position = opening.position.value_or(0);
  }
  return std::nullopt;
}

Listing::Listing(const Opening& opening) : paths(opening.files), opened_together(opening.files.size() > 1) {
  if (opened_together) {
    position = opening.position.value_or(0);
    std::rotate(paths.begin(), paths.end() - position, paths.end());
  } else if (!paths.empty()) {
    paths = neighbours_of(opening.files[0]);
    position = static_cast<int>(std::ranges::find(paths, opening.files[0]) - paths.begin());
    if (position == std::ssize(paths)) paths.push_back(opening.files[0]);
  }
}

Opening Listing::opening_at(int index) const {
  if (!opened_together) return {{paths[index]}};
  Opening opening{.files = paths, .position = index};
  std::rotate(opening.files.begin(), opening.files.begin() + index, opening.files.end());
  return opening;
}

std::string place_text(const Listing& listing) {
  return fmt::format("{} of {}", listing.position + 1, listing.paths.size());
}

}  // namespace wavetex::app
