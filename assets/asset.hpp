#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "assets/subject.hpp"

// A model or a material whose maps are known but not yet decoded, so that they can be taken one at a time.

namespace wavetex {

struct MapFile {
  /// For messages: its path, or the model's path and its name there.
  std::string name;
  /// Empty if it lies inside the model's file.
  std::filesystem::path path;
  /// The picture's or texture's file, if it lies inside the model's.
  std::shared_ptr<const Bytes> embedded{};
  /// What its use says of it. Whatever is absent is found from the file.
  Description description{};
  /// For `SourceImage::role_source`.
  std::string role_source = "its use in the model";
  /// Whether a grey picture is heights to make normals of, as OBJ's `bump` may be.
  bool may_be_heights = false;
};

struct Asset {
  std::string name;
  /// What the materials' `MapUse::image` count.
  std::vector<MapFile> maps;
  std::vector<Material> materials;
  /// Null for a folder of maps.
  std::shared_ptr<const Model> model;
  /// The files that were read besides the model's own and the maps: libraries and buffers.
  std::vector<std::filesystem::path> side_files;
  std::vector<std::string> warnings;
  /// Whether a map that it should have is missing or damaged, and so not among `maps`. A warning names it.
  bool lacks_maps = false;
};

[[nodiscard]] bool is_model_file(const std::filesystem::path& path);

/// Reads a model. Every Error names the file.
[[nodiscard]] Asset read_model(const std::filesystem::path& path);

/// Throws an Error that names the map if it is missing or damaged. Adds to `warnings`.
[[nodiscard]] SourceImage load_map(const MapFile& map, const Overrides& overrides,
                                   std::vector<std::string>& warnings);

/// Decodes every map. One that cannot be read is a warning, and the materials do without it.
[[nodiscard]] Subject load_subject(Asset asset, const Overrides& overrides = {});

}  // namespace wavetex
