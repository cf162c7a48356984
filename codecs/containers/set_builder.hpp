#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/containers/pixel_formats.hpp"
#include "codecs/image/hdr_range.hpp"

namespace wavetex {

/// What a standard container's header says. A count of 0 means 1.
struct Claims {
  PixelFormat format;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint32_t depth = 0;
  std::uint32_t levels = 0;
  std::uint32_t faces = 0;
  std::uint32_t layers = 0;
  Description description{};
  bool right_to_left = false;
  bool bottom_up = false;
  std::vector<std::string> warnings{};
  /// Whether the container has no mark for a colour space, so that the format's is a guess.
  bool guesses_colour_space = false;
};

/// Collects the picked images of a file, level by level, in one of wavetex's formats and the right way up.
class SetBuilder {
 public:
  /// Checks the counts, that the pick exists, and that it is within the limits.
  SetBuilder(Claims claims, const Pick& pick);

  /// Of a volume, only level 0 is read.
  [[nodiscard]] int levels() const { return levels_; }
  [[nodiscard]] Extent size() const { return size_; }
  /// The faces of all layers, or the slices.
  [[nodiscard]] std::size_t images() const { return contents_.shape.images(); }
  [[nodiscard]] const std::vector<std::size_t>& picked() const { return picked_; }

  /// A level's rows of blocks or texels, as the file has them.
  [[nodiscard]] std::size_t rows(int level) const;
  [[nodiscard]] std::size_t row_bytes(int level) const;
  [[nodiscard]] std::size_t level_bytes(int level) const { return rows(level) * row_bytes(level); }

  /// The next level of an image, which is ignored unless it is picked. Its rows may all be padded alike.
  void add_level(std::size_t image, ByteSpan bytes);
  /// The next level of a picked image, in a format that is not a plain array of blocks.
  void add_coded_level(std::size_t image, Bytes bytes);
  /// The next level of every image, one after another.
  void add_to_each(ByteSpan bytes);
  void warn(std::string_view message) { contents_.warnings.emplace_back(message); }

  [[nodiscard]] Contents finish();

 private:
  void prefer_plain_spec();
  void find_hdr_blocks();
  void turn_upright(Texture& texture) const;

  Claims claims_;
  BlockLayout layout_;
  Extent size_;
  int levels_ = 1;
  std::vector<std::size_t> picked_;
  Contents contents_;
  HalfRounder rounder_;
};

}  // namespace wavetex
