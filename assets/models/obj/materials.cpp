#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/models/names.hpp"
#include "assets/models/obj/library.hpp"
#include "assets/models/obj/maps.hpp"
#include "assets/models/obj/obj.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::obj {
namespace {

namespace fs = std::filesystem;

/// The materials of all a model's libraries.
class Libraries {
 public:
  Libraries(const fs::path& model_path, Asset& asset, Remarks& remarks)
      : model_path_(model_path), asset_(asset), remarks_(remarks) {}

  /// One line may name a file with spaces, or several files.
  void read_libraries(std::string_view line) {
    if (read_library(line)) return;
    bool any = false;
    for (std::string_view rest = line; !rest.empty() && !rest.starts_with('#');) {
      const std::size_t extension = to_lower(rest).find(".mtl ");
      const std::string_view name =
          rest.substr(0, extension == std::string::npos ? extension : extension + 4);
      rest = trim(rest.substr(name.size()));
      const bool found = read_library(name);
      if (!found) remarks_.miss(fmt::format("the material library '{}' is missing", name));
      any = any || found;
    }
    if (!any) read_library(to_utf8(model_path_.stem()) + ".mtl");
  }

  /// Null if there is none, which is a warning unless a missing library has been one.
  [[nodiscard]] const LibraryMaterial* find(const std::string& name) {
    if (const Known* found = find_material(name)) return &found->source;
    if (!name.empty() && !known_.empty())
      remarks_.warn(fmt::format("the material '{}' is in no library", name));
    return nullptr;
  }

 private:
  struct Known {
    LibraryMaterial source;
    /// Of each reading of its name, the whole name first.
    std::vector<std::u32string> loose_names;
  };

  /// The closest spelling wins, so a `#` is taken for a comment only where the whole name is unknown.
  [[nodiscard]] const Known* find_material(std::string_view name) const {
    for (const std::string_view reading : readings_of(name)) {
      const std::u32string loose = loose_name(reading);
      auto found =
          std::ranges::find_if(known_, [&](const Known& other) { return other.source.name == reading; });
      if (found == known_.end())
        found =
            std::ranges::find_if(known_, [&](const Known& other) { return other.loose_names[0] == loose; });
      if (found == known_.end())
        found = std::ranges::find_if(
            known_, [&](const Known& other) { return std::ranges::count(other.loose_names, loose) > 0; });
      if (found != known_.end()) return &*found;
    }
    return name.empty() && known_.size() == 1 ? known_.data() : nullptr;
  }

  bool read_library(std::string_view name) {
    const std::optional<fs::path> path = find_file(name, model_path_.parent_path());
    if (!path) return false;
    if (std::ranges::count(asset_.side_files, *path) > 0) return true;
    asset_.side_files.push_back(*path);
    std::vector<LibraryMaterial> materials;
    try {
      const Bytes file = read_file(*path);
      materials =
          about(to_utf8(*path), [&] { return parse_library(to_plain_text(file), path->parent_path()); });
    } catch (const Error& error) {
      remarks_.warn(error.what());
    }
    for (LibraryMaterial& material : materials) {
      Known& known = known_.emplace_back(Known{std::move(material)});
      for (const std::string_view reading : readings_of(known.source.name))
        known.loose_names.push_back(loose_name(reading));
    }
    return true;
  }

  const fs::path& model_path_;
  Asset& asset_;
  Remarks& remarks_;
  std::vector<Known> known_;
};

bool has_tiles(const LibraryMaterial& material) {
  return std::ranges::any_of(
      material.maps, [](const auto& map) { return name_of_tile(map.second.file, no_tile).has_value(); });
}

}  // namespace

void read_materials(const std::vector<std::string>& library_lines, const std::vector<std::string>& names,
                    const fs::path& model_path, Model& model, Asset& asset, Remarks& remarks) {
  Libraries libraries(model_path, asset, remarks);
  for (const std::string& line : library_lines) libraries.read_libraries(line);

  // The sRGB value of a material with no colour. It would only dim a vertex's own.
  constexpr float default_grey = 0.75F;
  const glm::vec4 default_colour = linear_colour(glm::vec3(model.colours.empty() ? default_grey : 1));
  Maps maps(model_path, asset.maps, remarks);
  std::vector<Part> parts;
  const auto add_part = [&](std::vector<glm::ivec3> corners, std::string name, const LibraryMaterial* source,
                            int tile) {
    parts.push_back({static_cast<int>(asset.materials.size()), std::move(corners)});
    Material& material =
        asset.materials.emplace_back(Material{.name = std::move(name), .base_colour = default_colour});
    if (source) convert_material(*source, tile, maps, remarks, material);
  };

  const Counts in_file{model.triangles(), model.positions.size(), names.size()};
  std::size_t triangles = in_file.triangles;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const LibraryMaterial* source = libraries.find(names[i]);
    if (!source || !has_tiles(*source)) {
      add_part(std::move(model.parts[i].corners), names[i], source, no_tile);
      continue;
    }
    model.in_file = in_file;
    for (auto& tile : cut_into_tiles(model.parts[i].corners, model, triangles)) {
      add_part(std::move(tile.second),
               tile.first == no_tile ? names[i] : fmt::format("{} {}", names[i], tile.first), source,
               tile.first);
    }
  }
  maps.name_missing_tiles();
  model.parts = std::move(parts);
}

}  // namespace wavetex::obj
