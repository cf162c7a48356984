#pragma once

#include <optional>

#include "codecs/wavelet/layout.hpp"
#include "renderer/samplers/plan.hpp"

// A wavelet texture's subbands as they lie in GPU memory. The blocks that one position needs from
// the bands of one level stand side by side in a record, so that a few wide reads get them all.

namespace wavetex::wavelet {

/// Luma and alpha share a transform, and so do the two chroma planes.
enum class Group { luma, chroma };

[[nodiscard]] std::vector<Channel> channels_of(const Layout& layout, Group group);

struct RecordArray {
  Group group = Group::luma;
  int level = 1;
  /// In 16-byte words.
  std::size_t start = 0;
  int record_bytes = 0;
  Extent band_size;

  /// The largest power of two, up to 16, that every record's address is a multiple of.
  [[nodiscard]] int alignment() const { return std::min(record_bytes & -record_bytes, 16); }
  [[nodiscard]] int fetches() const { return (record_bytes + 31 - alignment()) / 16; }
};

/// Where the shader finds a band.
struct BandPlace {
  enum class Home { nowhere, record, texture };
  Home home = Home::nowhere;
  /// The byte in the record, or the texture's component.
  int offset = 0;
};

struct Records {
  /// One for each of the layout's bands.
  std::vector<BandPlace> places;
  std::vector<RecordArray> arrays;
  /// The buffer `data`, and `luma_low` and `chroma_low` where a low-pass band suits the texture unit.
  std::vector<Resource> resources;

  [[nodiscard]] const RecordArray& array(Group group, int level) const;
};

/// Leaves out the high-pass bands of the levels up to `first_level`.
[[nodiscard]] Records lay_out_records(const Layout& layout, int first_level);

}  // namespace wavetex::wavelet
