#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "app/viewer/jobs/worker.hpp"
#include "app/viewer/state/side_formats.hpp"

namespace wavetex::app {

/// A subject's images, each in its format.
struct Encoding {
  std::shared_ptr<const Subject> subject;
  MapFormats asked;
  std::vector<std::shared_ptr<const Texture>> textures;
  std::size_t gpu_bytes = 0;
};

/// What is measured once the picture is on screen. One entry for each image.
struct Findings {
  /// Their sizes and times count every level. FLIP is added a little later than the rest.
  std::vector<Trial> trials;
  /// What the trials are of.
  MapFormats formats;
  /// Each ends with a map of the error. A preview's estimates have neither these nor what follows.
  std::vector<std::shared_ptr<const Inspection>> inspections;
  std::vector<std::array<int, 2>> worst_regions;
};

/// How many of its source's top mips a texture lacks.
[[nodiscard]] int missing_mips(const SourceImage& source, const Texture& texture);

/// Encodes and measures one side's images, and keeps each result for as long as it may be wanted: only an
/// image or a format that changes is worked on again, and a cancelled job keeps the images that it finished.
/// Only the side's worker may call it.
class MapStore {
 public:
  /// Forgets all but these formats and the textures of `shown`, which may be null.
  [[nodiscard]] std::shared_ptr<const Encoding> encode(const std::shared_ptr<const Subject>& subject,
                                                       const MapFormats& formats, const Encoding* shown,
                                                       bool warn, const Worker::Link& link);
  /// These two take the last encoding.
  [[nodiscard]] std::shared_ptr<Findings> measure(const Encoding& encoding, const Worker::Link& link);
  [[nodiscard]] std::vector<Trial> trials_with_flip(const Encoding& encoding, const Worker::Link& link);

 private:
  struct Entry {
    std::shared_ptr<const SourceImage> source;
    std::optional<MapFormat> format;
    std::shared_ptr<const Texture> texture;
    std::optional<double> seconds;
    std::size_t gpu_bytes = 0;
    /// Null until it has been measured.
    std::shared_ptr<const Inspection> inspection;
    Trial trial;
    std::array<int, 2> worst_region{};
    bool has_flip = false;
  };

  [[nodiscard]] Entry* find(const Subject& subject, const MapFormats& formats, std::size_t image);
  /// For formats whose allotments are finished together.
  void pack_together(const Subject& subject, const MapFormats& formats, const Worker::Link& link);
  /// Gives an entry to each image that needs an encode of its own.
  void encode_missing(const Subject& subject, const MapFormats& formats, bool warn, const Worker::Link& link);
  static void measure(Entry& entry, const Worker::Link& link);

  std::vector<Entry> entries_;
};

}  // namespace wavetex::app
