#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "app/viewer/state/state.hpp"
#include "assets/asset.hpp"

// What the paths that the user gives stand for, and what lies before and after them.

namespace wavetex::app {

/// Whether the viewer lists such a file, going by its name.
[[nodiscard]] bool is_openable(const std::filesystem::path& path);

/// Makes the paths absolute, and pairs a picture and a texture file that come together.
[[nodiscard]] Opening paired(Opening opening);

/// If the first path is a folder of maps, gives their materials. Any other folder there is replaced by what
/// it holds. Throws if that is nothing.
[[nodiscard]] std::optional<Asset> enter_folder(Opening& opening);

/// What the user steps through: all that was opened together, or else the neighbours on disk.
struct Listing {
  std::vector<std::filesystem::path> paths;
  int position = 0;
  bool opened_together = false;

  Listing() = default;
  explicit Listing(const Opening& opening);

  /// The files and the place that open one of the paths, within this list.
  [[nodiscard]] Opening opening_at(int index) const;
};

/// Such as "3 of 24".
[[nodiscard]] std::string place_text(const Listing& listing);

}  // namespace wavetex::app
