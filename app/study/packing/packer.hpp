#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/study/packing/encoding.hpp"

// Encoding many maps to one target, with only a few of them in memory at a time.

namespace wavetex::app {

/// Where the maps come from and where their textures go. Any thread may call these, for different maps.
struct PackIo {
  /// Is called at least twice for each map that is stored. An Error from it must name the map.
  std::function<std::shared_ptr<const SourceImage>(int map, bool is_first_time)> load;
  /// A later texture of the same map replaces the earlier.
  std::function<void(int map, std::shared_ptr<const Texture> texture)> keep;
  /// Optional. Told the share of a map's work that is done.
  std::function<void(int map, double done)> on_progress{};
};

struct PackedMap {
  /// Absent if it failed, or if nothing was encoded.
  std::optional<Trial> trial;
  /// The first map with the same content, which alone is stored: most often itself.
  int stored_as = 0;
  /// Smaller than the trial's if mips were dropped.
  Extent stored_size{};
  /// Why it could not be read or stored, with its name.
  std::string error{};
  /// The encoder's, with its name.
  std::vector<std::string> warnings{};
};

struct Packing {
  std::vector<PackedMap> maps;
  /// These count each stored map once.
  std::size_t gpu_bytes = 0;
  std::size_t usual_bytes = 0;
  std::size_t least_bytes = 0;
  /// The PSNR of the mean of the stored maps' errors in colour, over the prominent levels.
  double mips_psnr = 0;
  /// If a budget is below `least_bytes`, nothing is encoded.
  bool meets_target = false;
};

/// A map that fails leaves its share to the others. The result does not depend on the number of threads.
/// The materials' images are numbers of maps.
[[nodiscard]] Packing pack_maps(int count, std::span<const Material> materials, const PackIo& io,
                                Target target, SurveyOptions options);

/// The same for maps that are in memory. `textures` gets one for each, or null.
[[nodiscard]] Packing pack_subject(const Subject& subject, Target target, const SurveyOptions& options,
                                   std::vector<std::shared_ptr<const Texture>>& textures);

/// The total, beside the target and the usual formats' total, in a sentence.
[[nodiscard]] std::string describe_packing(const Packing& packing, Target target);

}  // namespace wavetex::app
