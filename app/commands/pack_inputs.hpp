#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "app/commands/commands.hpp"
#include "app/study/packing/pack_folder.hpp"
#include "assets/asset.hpp"

namespace wavetex::app {

/// The models, materials and pictures that `pack` was given, with no map decoded.
class PackInputs {
 public:
  /// Walks the folders, and prints a warning for whatever it passes over and an error for whatever it cannot
  /// read. Throws if that is the only input.
  explicit PackInputs(const Arguments& arguments);

  /// Their maps are numbered in this order.
  std::vector<PackAsset> assets;
  /// Every file that was or will be read.
  std::vector<std::filesystem::path> files;
  bool has_failures = false;

  [[nodiscard]] int map_count() const { return static_cast<int>(maps_.size()); }
  /// Those of all assets, with the maps by their numbers.
  [[nodiscard]] std::vector<Material> materials() const;
  /// With its bytes, if it is embedded. Any thread may call it.
  [[nodiscard]] MapFile map_file(int map) const;

 private:
  struct Map {
    MapFile file;
    std::optional<Spool::Slot> embedded{};
  };
  struct Folder {
    std::filesystem::path path;
    std::filesystem::path subfolder;
    std::vector<std::filesystem::path> files;
  };

  void walk(const std::filesystem::path& folder, const std::filesystem::path& subfolder,
            std::vector<Folder>& found);
  void add_model(const std::filesystem::path& path, const std::filesystem::path& subfolder);
  void add_pictures(std::vector<Folder> folders);
  void add(Asset asset, const std::filesystem::path& source, const std::filesystem::path& subfolder);

  const Arguments& arguments_;
  std::vector<Map> maps_;
  std::set<std::filesystem::path> visited_;
  /// Holds the pictures that were inside models.
  std::unique_ptr<Spool> spool_;
};

}  // namespace wavetex::app
