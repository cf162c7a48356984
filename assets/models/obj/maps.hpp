#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "assets/asset.hpp"
#include "assets/models/obj/library.hpp"
#include "assets/models/remarks.hpp"

namespace wavetex::obj {

/// Where a map holds opacity, and whether that is more than there or not.
struct Opacity {
  int channel = 0;
  bool is_gradual = false;
};

/// Finds the files that a model's materials name, and lists each once.
class Maps {
 public:
  Maps(const std::filesystem::path& model_path, std::vector<MapFile>& files, Remarks& remarks)
      : model_path_(model_path), files_(files), remarks_(remarks) {}

  /// Of no image if its file is missing, which is a warning. `tile` matters to a name with UDIM's mark.
  [[nodiscard]] MapUse use(const MapStatement& map, const std::filesystem::path& folder, int tile, Role role);
  [[nodiscard]] const MapFile& file(const MapUse& use) const { return files_[use.image]; }
  /// Decodes the map. Its opacity is in `channel` if one is given, or else in its alpha, or else its grey.
  [[nodiscard]] Opacity opacity_in(const MapUse& use, std::optional<int> channel, bool is_also_colour);

  /// Once all are used: one warning for each UDIM set that lacks tiles.
  void name_missing_tiles();

 private:
  [[nodiscard]] int add(const std::string& name, const std::filesystem::path& folder, Role role);

  const std::filesystem::path& model_path_;
  std::vector<MapFile>& files_;
  Remarks& remarks_;
  /// By file, and whether it is read as normals.
  std::map<std::pair<std::filesystem::path, bool>, int> numbers_;
  /// By map, and the channel that was asked for or -1.
  std::map<std::pair<int, int>, Opacity> opacities_;
  std::map<std::string, std::set<std::string>> missing_tiles_;
};

/// Changes in `material` what `source` states, for one UDIM tile.
void convert_material(const LibraryMaterial& source, int tile, Maps& maps, Remarks& remarks,
                      Material& material);

}  // namespace wavetex::obj
