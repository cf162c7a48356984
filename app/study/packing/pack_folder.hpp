#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "app/study/packing/saving.hpp"
#include "app/study/packing/spool.hpp"
#include "assets/manifest.hpp"

namespace wavetex::app {

/// A model, a folder of maps or a picture, as it goes into a pack.
struct PackAsset {
  struct Map {
    /// As `SourceImage::name`.
    std::string name;
    /// Empty if it has no file of its own.
    std::filesystem::path path{};
    /// The number that its texture was given to `PackFolder::keep` under; absent if it has none.
    std::optional<int> texture{};
    /// See `reading_of`.
    Overrides reading{};
  };

  std::filesystem::path source;
  bool is_model = false;
  /// Where in the pack its textures go.
  std::filesystem::path subfolder{};
  std::vector<Map> maps{};
  std::vector<Material> materials{};
};

/// What makes the map's file read as this again.
[[nodiscard]] Overrides reading_of(const SourceImage& map, bool to_srgb);

/// The folder that a pack is written to. Nothing appears in it until `commit`.
class PackFolder {
 public:
  /// None of `inputs` will be overwritten.
  PackFolder(std::filesystem::path folder, std::span<const std::filesystem::path> inputs);
  PackFolder(const PackFolder&) = delete;
  PackFolder& operator=(const PackFolder&) = delete;
  /// Without a commit, takes away what it made.
  ~PackFolder();

  /// In KTX 2 if that has the format, and otherwise in .wtx. Any thread may call it.
  void keep(int number, const Texture& texture);

  /// Writes the textures that the assets use, and then the manifest. `SavedPack::files` has the assets' maps
  /// in order, with an empty path for each that has no texture.
  [[nodiscard]] SavedPack commit(std::span<const PackAsset> assets);

 private:
  struct Kept {
    Spool::Slot slot;
    std::string extension;
    ManifestTexture entry;
    std::vector<std::string> warnings;
    /// Among the manifest's, once it is written.
    std::optional<int> position{};
  };

  void make_folders(const std::filesystem::path& folder);
  [[nodiscard]] std::filesystem::path safe_subfolder(const std::filesystem::path& wanted) const;
  [[nodiscard]] std::filesystem::path claim(const std::filesystem::path& subfolder, const std::string& stem,
                                            const std::string& extension);
  void write(const std::filesystem::path& file, ByteSpan bytes);
  [[nodiscard]] std::filesystem::path path_back_to(const std::filesystem::path& original) const;

  std::filesystem::path folder_;
  /// With their links resolved.
  std::set<std::filesystem::path> inputs_;
  std::mutex mutex_;
  std::optional<Spool> spool_;
  std::map<int, Kept> kept_;
  /// In lower case, since some file systems know no other.
  std::set<std::string> claimed_;
  /// The files and folders that were not there before, in the order of their making.
  std::vector<std::filesystem::path> made_;
};

}  // namespace wavetex::app
